package javascript

import (
	"reflect"
	"slices"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"
)

// outliner walks goja's syntax tree to fill an Outline.
type outliner struct {
	Outline
	usesModuleExports bool
	// imports has the calls that esbuild wrote for import statements.
	imports map[*ast.CallExpression]importStatement
	// uses counts, for the variable of each import, the uses other than ".default".
	uses map[string]int
	// variables has the variable of each of Requires, or "".
	variables []string
}

type importStatement struct {
	form     Form
	variable string
}

// scope is what surrounds a node.
type scope struct {
	deferred, guarded, inTry bool
	// ownRequire is set where "require" is not the runtime's.
	ownRequire bool
	// calledNow is set for the callee of a call.
	calledNow bool
}

func outlineFunction(function *ast.FunctionLiteral) *Outline {
	o := outliner{imports: map[*ast.CallExpression]importStatement{}, uses: map[string]int{}}
	o.Strict = isStrict(function.Body)
	o.Declared = declaredNames(function.Body)
	o.findImports(function.Body)
	o.walk(reflect.ValueOf(function.Body), scope{})
	if o.usesModuleExports {
		o.LostExport = nil
	}
	for i, variable := range o.variables {
		const itsDeclaration = 1
		o.Requires[i].DefaultOnly = variable != "" && o.uses[variable] == itsDeclaration
	}
	return &o.Outline
}

// findImports recognises the three statements that esbuild turns imports into:
//
//	var import_a = require("a");
//	var b = __toESM(require("b"));
//	__reExport(exports, require("c"), module.exports);
func (o *outliner) findImports(body *ast.BlockStatement) {
	for _, statement := range body.List {
		switch s := statement.(type) {
		case *ast.VariableStatement:
			variable := nameOf(s.List[0].Target)
			if interop := callOf(s.List[0].Initializer, "__toESM"); interop != nil && len(interop.ArgumentList) == 1 {
				o.noteImport(interop.ArgumentList[0], NamespaceImport, variable)
			} else if strings.HasPrefix(variable, "import_") {
				o.noteImport(s.List[0].Initializer, NamedImport, variable)
			}
		case *ast.ExpressionStatement:
			if reExport := callOf(s.Expression, "__reExport"); reExport != nil && len(reExport.ArgumentList) > 1 {
				o.noteImport(reExport.ArgumentList[1], NamedImport, "")
			}
		}
	}
}

func (o *outliner) noteImport(expression ast.Expression, form Form, variable string) {
	if call := callOf(expression, "require"); call != nil {
		o.imports[call] = importStatement{form: form, variable: variable}
		o.uses[variable] = 0
	}
}

// walk uses reflection, since goja has no visitor.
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
	case *ast.Identifier:
		o.countUse(n, 1)
	case *ast.FunctionLiteral:
		in.enterFunction(n.ParameterList, n.Body, calledNow)
	case *ast.ArrowFunctionLiteral:
		in.enterFunction(n.ParameterList, n.Body, calledNow)
	case *ast.TryStatement:
		in.guarded, in.inTry = true, true
	case *ast.IfStatement, *ast.ConditionalExpression, *ast.SwitchStatement:
		in.guarded = true
	case *ast.BinaryExpression:
		if n.Operator == token.LOGICAL_AND || n.Operator == token.LOGICAL_OR {
			in.guarded = true
		}
	case *ast.AssignExpression:
		o.visitAssignment(n, *in)
	case *ast.BracketExpression:
		if nameOf(n.Left) == "module" {
			o.usesModuleExports = true
		}
	case *ast.DotExpression:
		o.visitMember(n)
		in.calledNow = calledNow && (n.Identifier.Name == "call" || n.Identifier.Name == "apply")
	case *ast.CallExpression:
		o.visitCall(n, *in)
		callee := *in
		callee.calledNow = true
		o.walk(reflect.ValueOf(n.Callee), callee)
		o.walk(reflect.ValueOf(n.ArgumentList), *in)
		return false
	}
	if feature := newerSyntax(node); feature != "" && o.Newer == nil {
		start, _ := span(node.(ast.Node))
		o.Newer = &Fault{Start: start, End: start + 1, Message: feature}
	}
	return true
}

func (s *scope) enterFunction(parameters *ast.ParameterList, body ast.Node, calledNow bool) {
	if !calledNow {
		s.deferred, s.inTry = true, false
	}
	names := boundNames(parameters.List)
	if block, ok := body.(*ast.BlockStatement); ok {
		names = append(names, declaredNames(block)...)
	}
	if slices.Contains(names, "require") {
		s.ownRequire = true
	}
}

func (o *outliner) countUse(node ast.Node, change int) {
	if _, isImport := o.uses[nameOf(node)]; isImport {
		o.uses[nameOf(node)] += change
	}
}

func (o *outliner) visitMember(n *ast.DotExpression) {
	if isModuleExports(n) {
		o.usesModuleExports = true
	}
	if n.Identifier.Name == "default" {
		o.countUse(n.Left, -1) // the walk is about to count it
	}
}

func (o *outliner) visitAssignment(n *ast.AssignExpression, in scope) {
	if isExportsTypo(n.Left) && in == (scope{}) {
		o.LostExport = placeOf(n.Left)
	}
	if holder, key := memberOf(n.Left); key == "default" && isExports(holder) {
		o.DefaultExport = placeOf(n.Left)
	}
	if !isModuleExports(n.Left) {
		return
	}
	if object, ok := n.Right.(*ast.ObjectLiteral); ok {
		o.noteDefaultKey(object)
	} else if callOf(n.Right, "__toCommonJS") == nil {
		o.ReplacesExports = true
	}
}

func (o *outliner) noteDefaultKey(object *ast.ObjectLiteral) {
	for _, property := range object.Value {
		if keyed, ok := property.(*ast.PropertyKeyed); ok {
			if key, _ := fixedString(keyed.Key); key == "default" {
				o.DefaultExport = placeOf(keyed.Key)
			}
		}
	}
}

func (o *outliner) visitCall(n *ast.CallExpression, in scope) {
	if len(n.ArgumentList) == 0 {
		return
	}
	_, method := memberOf(n.Callee)
	switch {
	case nameOf(n.Callee) == "require" && !in.ownRequire:
		call := newCall(n, in)
		call.Form = o.imports[n].form
		o.Requires = append(o.Requires, call)
		o.variables = append(o.variables, o.imports[n].variable)
	case nameOf(n.Callee) == importStandIn:
		call := newCall(n, in)
		call.Form = DynamicImport
		o.DynamicImports = append(o.DynamicImports, call)
	case method == "getHostedLibFileUrl":
		o.HostedFiles = append(o.HostedFiles, newCall(n, in))
	case len(n.ArgumentList) > 1 && strings.Contains(nameOf(n.ArgumentList[0]), "exports"):
		// Compilers write defineProperty(exports, "default", …) or helper(exports, {default: …}).
		if object, ok := n.ArgumentList[1].(*ast.ObjectLiteral); ok {
			o.noteDefaultKey(object)
		} else if key, _ := fixedString(n.ArgumentList[1]); key == "default" {
			o.DefaultExport = placeOf(n.ArgumentList[1])
		}
	}
}

func newCall(n *ast.CallExpression, in scope) Call {
	call := Call{AtLoad: !in.deferred, Guarded: in.guarded, InTry: in.inTry}
	call.Name, call.Literal = fixedString(n.ArgumentList[0])
	call.Start, call.End = span(n.ArgumentList[0])
	call.CallStart, call.CallEnd = span(n)
	return call
}
