package javascript

import (
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"
)

// nameOf returns an identifier's name, and "" for any other node.
func nameOf(node ast.Node) string {
	if identifier, ok := node.(*ast.Identifier); ok && identifier != nil {
		return identifier.Name.String()
	}
	return ""
}

// callOf returns the node if it is a call of the named function, or nil.
func callOf(node ast.Node, function string) *ast.CallExpression {
	if call, ok := node.(*ast.CallExpression); ok && nameOf(call.Callee) == function {
		return call
	}
	return nil
}

// memberOf splits a.b or a["b"].
func memberOf(node ast.Node) (holder ast.Node, key string) {
	switch n := node.(type) {
	case *ast.DotExpression:
		return n.Left, n.Identifier.Name.String()
	case *ast.BracketExpression:
		key, _ = fixedString(n.Member)
		return n.Left, key
	}
	return nil, ""
}

// fixedString returns the text of a string, or of a template without substitutions.
func fixedString(node ast.Node) (string, bool) {
	switch literal := node.(type) {
	case *ast.StringLiteral:
		return literal.Value.String(), true
	case *ast.TemplateLiteral:
		if literal.Tag == nil && len(literal.Expressions) == 0 {
			return literal.Elements[0].Parsed.String(), true
		}
	}
	return "", false
}

func isModuleExports(node ast.Node) bool {
	holder, key := memberOf(node)
	return nameOf(holder) == "module" && key == "exports"
}

func isExports(node ast.Node) bool { return nameOf(node) == "exports" || isModuleExports(node) }

// isExportsTypo accepts what people assign to when they mean module.exports.
func isExportsTypo(target ast.Node) bool {
	holder, key := memberOf(target)
	key = strings.ToLower(key)
	switch nameOf(holder) {
	case "module":
		return strings.HasPrefix(key, "ex")
	case "modules":
		return key == "exports"
	}
	return nameOf(target) == "exports"
}

func isStrict(body *ast.BlockStatement) bool {
	for _, statement := range body.List {
		expression, ok := statement.(*ast.ExpressionStatement)
		if !ok {
			return false
		}
		directive, ok := expression.Expression.(*ast.StringLiteral)
		if !ok {
			return false
		}
		if directive.Value == "use strict" {
			return true
		}
	}
	return false
}

// declaredNames returns what a block's own statements declare.
func declaredNames(block *ast.BlockStatement) []string {
	var names []string
	for _, statement := range block.List {
		switch s := statement.(type) {
		case *ast.FunctionDeclaration:
			names = append(names, nameOf(s.Function.Name))
		case *ast.ClassDeclaration:
			names = append(names, nameOf(s.Class.Name))
		case *ast.VariableStatement:
			names = append(names, boundNames(s.List)...)
		case *ast.LexicalDeclaration:
			names = append(names, boundNames(s.List)...)
		}
	}
	return names
}

func boundNames(bindings []*ast.Binding) []string {
	var names []string
	for _, binding := range bindings {
		names = append(names, patternNames(binding.Target)...)
	}
	return names
}

// patternNames returns the names that the left side of a declaration binds.
func patternNames(pattern ast.Node) []string {
	var parts []ast.Node
	switch p := pattern.(type) {
	case *ast.Identifier:
		return []string{nameOf(p)}
	case *ast.PropertyShort:
		return []string{nameOf(&p.Name)}
	case *ast.PropertyKeyed:
		parts = append(parts, p.Value)
	case *ast.AssignExpression:
		parts = append(parts, p.Left)
	case *ast.ObjectPattern:
		for _, property := range p.Properties {
			parts = append(parts, property)
		}
		parts = append(parts, p.Rest)
	case *ast.ArrayPattern:
		for _, element := range p.Elements {
			parts = append(parts, element)
		}
		parts = append(parts, p.Rest)
	}
	var names []string
	for _, part := range parts {
		names = append(names, patternNames(part)...)
	}
	return names
}

// newerSyntax names the node's feature if that is from after ES2020, or returns "".
func newerSyntax(node any) string {
	switch n := node.(type) {
	case *ast.FieldDefinition:
		return "a class field (ES2022)"
	case *ast.ClassStaticBlock:
		return "a static block (ES2022)"
	case *ast.PrivateIdentifier:
		return "a private name (ES2022)"
	case *ast.AssignExpression:
		if n.Operator == token.LOGICAL_AND || n.Operator == token.LOGICAL_OR || n.Operator == token.COALESCE {
			return "logical assignment (ES2021)"
		}
	case *ast.NumberLiteral:
		if strings.Contains(n.Literal, "_") {
			return "a numeric separator (ES2021)"
		}
	case *ast.RegExpLiteral:
		if strings.ContainsAny(n.Flags, "dv") {
			return "the d or v flag of a regular expression (ES2022 and later)"
		}
	}
	return ""
}
