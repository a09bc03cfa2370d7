package runner

// Questions about the functions, variables and modules of a library's syntax tree.

import (
	"reflect"
	"slices"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
)

// walkSyntax calls visit for each node below a value, and goes into those for which it returns true.
func walkSyntax(root any, visit func(ast.Node) bool) {
	var walk func(value reflect.Value)
	walk = func(value reflect.Value) {
		switch value.Kind() {
		case reflect.Interface:
			walk(value.Elem())
		case reflect.Slice:
			for i := range value.Len() {
				walk(value.Index(i))
			}
		case reflect.Struct:
			for i := range value.NumField() {
				// A declaration list repeats nodes of the body.
				if field := value.Type().Field(i); field.IsExported() && field.Name != "DeclarationList" {
					walk(value.Field(i))
				}
			}
		case reflect.Pointer:
			if value.IsNil() {
				return
			}
			if node, isNode := value.Interface().(ast.Node); !isNode || visit(node) {
				walk(value.Elem())
			}
		}
	}
	walk(reflect.ValueOf(root))
}

// partsOfFunction returns nil for a node that is no function.
func partsOfFunction(node ast.Node) (parameters *ast.ParameterList, body ast.Node) {
	switch node := node.(type) {
	case *ast.FunctionLiteral:
		return node.ParameterList, node.Body
	case *ast.ArrowFunctionLiteral:
		return node.ParameterList, node.Body
	}
	return nil, nil
}

func isFunction(node ast.Node) bool {
	parameters, _ := partsOfFunction(node)
	return parameters != nil
}

// isModuleWrapper knows the function that the library puts around each module.
func isModuleWrapper(node ast.Node) bool {
	parameters, _ := partsOfFunction(node)
	return parameters != nil && len(parameters.List) >= 3 &&
		lastName(parameters.List[0].Target) == "module" && lastName(parameters.List[2].Target) == "require"
}

func (s *Script) functionAt(place file.Idx) ast.Node {
	nodes := s.nodesAt(place)
	if index := slices.IndexFunc(nodes, isFunction); index >= 0 {
		return nodes[index]
	}
	return nil
}

// fileOf returns the author's file from which a node comes, or "".
func (s *Script) fileOf(node ast.Node) string {
	at := s.syntaxTree().File.Position(int(node.Idx0()) - s.syntaxTree().File.Base())
	name, _, _ := s.origin(at.Line, at.Column)
	return name
}

// variableValue is something that a variable is given: what the steps reach from an expression.
type variableValue struct {
	expression ast.Node
	steps      []string
	isInitial  bool
}

// valuesOfVariable returns what a function's body gives a name, and whether it declares the name.
func valuesOfVariable(body ast.Node, name string) (values []variableValue, isDeclared bool) {
	declare := func(target, value ast.Node, steps ...string) {
		inner, ok := pathInPattern(target, name)
		isDeclared = isDeclared || ok
		if ok && value != nil {
			values = append(values, variableValue{expression: value, steps: append(steps, inner...), isInitial: true})
		}
	}
	walkSyntax(body, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Binding:
			declare(node.Target, node.Initializer)
		case *ast.FunctionDeclaration:
			declare(node.Function.Name, node.Function)
		case *ast.ClassDeclaration:
			declare(node.Class.Name, node.Class)
		case *ast.CatchStatement:
			declare(node.Parameter, nil)
		case *ast.ForDeclaration:
			declare(node.Target, nil)
		case *ast.ForOfStatement:
			if into, ok := node.Into.(*ast.ForDeclaration); ok {
				declare(into.Target, node.Source, AnyMember)
			}
		}
		return !isFunction(node)
	})
	walkSyntax(body, func(node ast.Node) bool {
		if assignment, ok := node.(*ast.AssignExpression); ok {
			if _, isTarget := pathInPattern(assignment.Left, name); isTarget {
				values = append(values, variableValue{expression: assignment.Right})
			}
		}
		return true
	})
	return values, isDeclared
}

// pathInPattern reports whether a target binds a name, and returns the members that destructuring takes to it.
func pathInPattern(target ast.Node, name string) ([]string, bool) {
	switch target := target.(type) {
	case *ast.Identifier:
		return nil, target != nil && target.Name.String() == name
	case *ast.AssignExpression:
		return pathInPattern(target.Left, name)
	case *ast.ArrayPattern:
		for _, element := range target.Elements {
			if inner, ok := pathInPattern(element, name); ok {
				return prepend(AnyMember, inner), true
			}
		}
		return pathInPattern(target.Rest, name)
	case *ast.ObjectPattern:
		for _, property := range target.Properties {
			if short, ok := property.(*ast.PropertyShort); ok && short.Name.Name.String() == name {
				return []string{name}, true
			}
			if keyed, ok := property.(*ast.PropertyKeyed); ok {
				if inner, ok := pathInPattern(keyed.Value, name); ok {
					return prepend(keyName(keyed), inner), true
				}
			}
		}
		return pathInPattern(target.Rest, name)
	}
	return nil, false
}

func keyName(property *ast.PropertyKeyed) string {
	if literal, ok := property.Key.(*ast.StringLiteral); ok {
		return literal.Value.String()
	}
	return AnyMember
}

// moduleNamed returns the wrapper of the module at a path from the extension's folder, which may lack its ending.
func (s *Script) moduleNamed(name string) ast.Node {
	var wrapper ast.Node
	walkSyntax(s.syntaxTree().Body, func(node ast.Node) bool {
		if property, ok := node.(*ast.PropertyKeyed); ok {
			_, key, _ := strings.Cut(keyName(property), "/")
			if key == name || key == name+".js" {
				walkSyntax(property.Value, func(inner ast.Node) bool {
					if isModuleWrapper(inner) && wrapper == nil {
						wrapper = inner
					}
					return wrapper == nil
				})
			}
		}
		return wrapper == nil && !isModuleWrapper(node)
	})
	return wrapper
}

// exportsOf returns what a module assigns to module.exports.
func exportsOf(wrapper ast.Node) []ast.Expression {
	var exported []ast.Expression
	walkSyntax(wrapper, func(node ast.Node) bool {
		if assignment, ok := node.(*ast.AssignExpression); ok {
			target, isMember := assignment.Left.(*ast.DotExpression)
			if isMember && lastName(target) == "exports" && lastName(target.Left) == "module" {
				exported = append(exported, assignment.Right)
			}
		}
		return true
	})
	return exported
}

// isExported reports whether a function is what its module exports, directly or by its name.
func (s *Script) isExported(function ast.Node) bool {
	nodes := s.nodesAt(function.Idx0())
	index := slices.IndexFunc(nodes, isModuleWrapper)
	if index < 0 {
		return false
	}
	_, body := partsOfFunction(nodes[index])
	for _, exported := range exportsOf(nodes[index]) {
		values := []variableValue{{expression: exported}}
		if variable, ok := exported.(*ast.Identifier); ok {
			values, _ = valuesOfVariable(body, variable.Name.String())
		}
		if slices.ContainsFunc(values, func(value variableValue) bool { return value.expression == function }) {
			return true
		}
	}
	return false
}
