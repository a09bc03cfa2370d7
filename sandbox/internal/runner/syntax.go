package runner

// What stands at the place of an error, read from the script's syntax tree.

import (
	"reflect"
	"sort"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
	"github.com/dop251/goja/parser"
)

// nodesAt returns the nodes that enclose a frame's place, innermost first.
func (s *Script) nodesAt(frame stackFrame) (nodes []ast.Node, place file.Idx) {
	if s.tree == nil {
		// The script has compiled, so it parses. The tree is not kept from then, since few scripts ever fail.
		s.tree, _ = goja.Parse(s.name, s.code, parser.WithDisableSourceMaps)
	}
	place = s.indexOf(frame)
	var visit func(value reflect.Value)
	visit = func(value reflect.Value) {
		switch value.Kind() {
		case reflect.Interface:
			visit(value.Elem())
		case reflect.Slice:
			for i := range value.Len() {
				visit(value.Index(i))
			}
		case reflect.Struct:
			for i := range value.NumField() {
				// A declaration list repeats nodes of the body.
				if field := value.Type().Field(i); field.IsExported() && field.Name != "DeclarationList" {
					visit(value.Field(i))
				}
			}
		case reflect.Pointer:
			if value.IsNil() {
				return
			}
			switch node := value.Interface().(type) {
			case *ast.FunctionLiteral, *ast.DotExpression, *ast.BracketExpression, *ast.CallExpression,
				*ast.NewExpression, *ast.AssignExpression, *ast.Binding:
				if node := node.(ast.Node); node.Idx0() <= place && place <= node.Idx1() {
					visit(value.Elem())
					nodes = append(nodes, node)
				}
			default:
				visit(value.Elem())
			}
		}
	}
	visit(reflect.ValueOf(s.tree.Body))
	return nodes, place
}

// indexOf turns goja's line and column, which counts bytes, into an index of the syntax tree.
func (s *Script) indexOf(frame stackFrame) file.Idx {
	base := s.tree.File.Base()
	offset := sort.Search(len(s.code), func(offset int) bool {
		at := s.tree.File.Position(offset)
		return at.Line > frame.line || at.Line == frame.line && at.Column >= frame.column
	})
	return file.Idx(base + offset)
}

// constructs reports whether the code at a frame makes an error of a class, with or without new.
func (s *Script) constructs(class string, frame stackFrame) bool {
	nodes, place := s.nodesAt(frame)
	for _, node := range nodes {
		switch node := node.(type) {
		case *ast.NewExpression:
			if node.New == place {
				return lastName(node.Callee) == class
			}
		case *ast.CallExpression:
			if node.LeftParenthesis == place {
				return lastName(node.Callee) == class
			}
		}
	}
	return false
}

// lastName returns "b" for both b and a.b, and "" for other expressions.
func lastName(expression ast.Node) string {
	switch expression := expression.(type) {
	case *ast.Identifier:
		return expression.Name.String()
	case *ast.DotExpression:
		return expression.Identifier.Name.String()
	}
	return ""
}
