package javascript

import (
	"reflect"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"
	"github.com/dop251/goja/token"
)

// Call is a call whose first argument names something.
type Call struct {
	// Name is the argument, if Literal says that it is a fixed string.
	Name    string
	Literal bool
	// Start and End are the argument's byte offsets.
	Start, End int
	// AtLoad is false inside a function that is not called on the spot.
	AtLoad bool
	// Guarded is true under a condition or a try.
	Guarded bool
}

// Outline is what a function body asks of the runtime.
type Outline struct {
	Requires, HostedFiles []Call
	// Newer is the first syntax from after ES2020, or nil.
	Newer *Fault
	// LostExport is an assignment that was meant for module.exports, in a body that has no other, or nil.
	LostExport *Fault
}

// OutlineOf reads a function body that esbuild has accepted; esbuild keeps its
// own tree private. It returns nil for syntax that the second parser lacks.
func OutlineOf(body string) *Outline {
	function := parseBody(body)
	if function == nil {
		return nil
	}
	o := outliner{shift: len(opening) + 1}
	o.walk(reflect.ValueOf(function.Body), scope{})
	if o.hasExports {
		o.LostExport = nil
	}
	return &o.Outline
}

const opening = "(function(){"

// parseBody returns nil unless the text is one whole function body in syntax that goja knows.
func parseBody(body string) *ast.FunctionLiteral {
	program, err := parser.ParseFile(nil, "", opening+body+"\n})", parser.IgnoreRegExpErrors,
		parser.WithDisableSourceMaps)
	if err != nil || len(program.Body) != 1 {
		return nil
	}
	statement, _ := program.Body[0].(*ast.ExpressionStatement)
	function, _ := statement.Expression.(*ast.FunctionLiteral)
	return function
}

type outliner struct {
	Outline
	shift      int
	hasExports bool
}

type scope struct{ deferred, guarded, ownRequire, calledNow bool }

func (o *outliner) walk(v reflect.Value, in scope) {
	switch v.Kind() {
	case reflect.Interface:
		o.walk(v.Elem(), in)
	case reflect.Pointer:
		if !v.IsNil() && o.visit(v.Interface(), &in) {
			o.walk(v.Elem(), in)
		}
	case reflect.Slice:
		for i := range v.Len() {
			o.walk(v.Index(i), in)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			o.walk(v.Field(i), in)
		}
	default:
	}
}

// visit notes what a node means, and says whether its children are still to be walked.
func (o *outliner) visit(node any, in *scope) bool {
	calledNow := in.calledNow
	in.calledNow = false
	switch n := node.(type) {
	case *ast.VariableDeclaration: // a second listing of bindings that are in the tree anyway
		return false
	case *ast.FunctionLiteral:
		in.deferred = in.deferred || !calledNow
		in.ownRequire = in.ownRequire || declaresRequire(n.ParameterList.List, n.Body)
	case *ast.ArrowFunctionLiteral:
		in.deferred = in.deferred || !calledNow
		in.ownRequire = in.ownRequire || declaresRequire(n.ParameterList.List, n.Body)
	case *ast.IfStatement, *ast.TryStatement, *ast.ConditionalExpression, *ast.SwitchStatement:
		in.guarded = true
	case *ast.BinaryExpression:
		in.guarded = in.guarded || n.Operator == token.LOGICAL_AND || n.Operator == token.LOGICAL_OR
	case *ast.AssignExpression:
		if isExportSlip(n.Left) && *in == (scope{}) {
			o.LostExport = &Fault{Start: int(n.Left.Idx0()) - o.shift, End: int(n.Left.Idx1()) - o.shift}
		}
	case *ast.BracketExpression:
		o.hasExports = o.hasExports || isNamed(n.Left, "module")
	case *ast.DotExpression:
		o.hasExports = o.hasExports || isNamed(n.Left, "module") && n.Identifier.Name == "exports"
		in.calledNow = calledNow && (n.Identifier.Name == "call" || n.Identifier.Name == "apply")
	case *ast.CallExpression:
		o.call(n, *in)
		o.walk(reflect.ValueOf(n.Callee), scope{in.deferred, in.guarded, in.ownRequire, true})
		o.walk(reflect.ValueOf(n.ArgumentList), *in)
		return false
	}
	if feature := newerSyntax(node); feature != "" && o.Newer == nil {
		start := int(node.(ast.Node).Idx0()) - o.shift
		o.Newer = &Fault{Start: start, End: start + 1, Message: feature}
	}
	return true
}

func (o *outliner) call(n *ast.CallExpression, in scope) {
	if len(n.ArgumentList) == 0 {
		return
	}
	argument := n.ArgumentList[0]
	call := Call{Start: int(argument.Idx0()) - o.shift, End: int(argument.Idx1()) - o.shift, AtLoad: !in.deferred,
		Guarded: in.guarded}
	switch literal := argument.(type) {
	case *ast.StringLiteral:
		call.Name, call.Literal = literal.Value.String(), true
	case *ast.TemplateLiteral:
		if literal.Tag == nil && len(literal.Expressions) == 0 {
			call.Name, call.Literal = literal.Elements[0].Parsed.String(), true
		}
	}
	if isRequire(n.Callee) && !in.ownRequire {
		o.Requires = append(o.Requires, call)
	} else if member, ok := n.Callee.(*ast.DotExpression); ok && member.Identifier.Name == "getHostedLibFileUrl" {
		o.HostedFiles = append(o.HostedFiles, call)
	}
}

func isNamed(node ast.Node, name string) bool {
	identifier, ok := node.(*ast.Identifier)
	return ok && identifier != nil && identifier.Name.String() == name
}

func isRequire(node ast.Node) bool { return isNamed(node, "require") }

func isExportSlip(target ast.Node) bool {
	member, ok := target.(*ast.DotExpression)
	if !ok {
		return isNamed(target, "exports")
	}
	name := strings.ToLower(member.Identifier.Name.String())
	return isNamed(member.Left, "module") && strings.HasPrefix(name, "ex") ||
		isNamed(member.Left, "modules") && name == "exports"
}

// declaresRequire spots bundled code that brings its own require.
func declaresRequire(bindings []*ast.Binding, body ast.Node) bool {
	for _, binding := range bindings {
		if isRequire(binding.Target) {
			return true
		}
	}
	block, ok := body.(*ast.BlockStatement)
	if !ok {
		return false
	}
	for _, statement := range block.List {
		declared := false
		switch s := statement.(type) {
		case *ast.FunctionDeclaration:
			declared = isRequire(s.Function.Name)
		case *ast.VariableStatement:
			declared = declaresRequire(s.List, nil)
		case *ast.LexicalDeclaration:
			declared = declaresRequire(s.List, nil)
		}
		if declared {
			return true
		}
	}
	return false
}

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
