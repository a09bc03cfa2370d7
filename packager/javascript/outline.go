package javascript

import (
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"
)

// Call is a call whose first argument names something.
type Call struct {
	// Name is the argument, if Literal says that it is a fixed string.
	Name    string
	Literal bool
	// Start and End are the argument's byte offsets.
	Start, End int
	// CallStart and CallEnd are those of the whole call.
	CallStart, CallEnd int
	// AtLoad is false inside a function that is not called on the spot.
	AtLoad bool
	// Guarded is true under a condition or a try.
	Guarded bool
	// InTry is true where a try statement may catch the call's error.
	InTry bool
	// Form says how the module is asked for.
	Form Form
	// DefaultOnly is true for an import of which no export but the default is used.
	DefaultOnly bool
}

// Form is a way to ask for a module. Import statements are known by the code that esbuild turns them into.
type Form uint8

// The forms of a Call.
const (
	// PlainRequire is require("x").
	PlainRequire Form = iota
	// NamedImport is import {a} from "x", import "x" or export * from "x".
	NamedImport
	// NamespaceImport is import a from "x" or import * as a from "x": a require inside esbuild's __toESM().
	NamespaceImport
	// DynamicImport is import("x").
	DynamicImport
)

// Outline is what a function body asks of the runtime.
type Outline struct {
	Requires, HostedFiles []Call
	// DynamicImports are the import() calls.
	DynamicImports []Call
	// Newer is the first syntax from after ES2020, or nil.
	Newer *Fault
	// LostExport is an assignment that was meant for module.exports, in a body that has no other, or nil.
	LostExport *Fault
	// DefaultExport is where an exports object is given a member called "default", or nil.
	DefaultExport *Fault
	// ReplacesExports is true if module.exports is set to something that may be a function.
	ReplacesExports bool
	// Strict is true if the body starts with "use strict".
	Strict bool
	// Declared holds the names that the body declares at its top level.
	Declared []string
}

// OutlineOf reads a function body that esbuild has accepted; esbuild keeps its
// own tree private. It returns nil for syntax that the second parser lacks.
func OutlineOf(body string) *Outline {
	function := parseBody(body)
	if function == nil && strings.Contains(body, "import") {
		// goja has no import(), so it is given a call of an ordinary function whose name is as long.
		disguise := strings.NewReplacer("import(", importStandIn+"(", "import (", importStandIn+" (")
		function = parseBody(disguise.Replace(body))
	}
	if function == nil {
		return nil
	}
	return outlineFunction(function)
}

const (
	opening       = "(function(){"
	importStandIn = "$mport"
)

// parseBody returns nil unless the text is one whole function body in syntax that goja knows.
func parseBody(body string) *ast.FunctionLiteral {
	program, err := parser.ParseFile(nil, "", opening+body+"\n})", parser.IgnoreRegExpErrors,
		parser.WithDisableSourceMaps)
	if err != nil || len(program.Body) != 1 {
		return nil
	}
	statement, ok := program.Body[0].(*ast.ExpressionStatement)
	if !ok {
		return nil
	}
	function, _ := statement.Expression.(*ast.FunctionLiteral)
	return function
}

// span returns a node's byte offsets in the body. goja counts from 1.
func span(node ast.Node) (start, end int) {
	const shift = len(opening) + 1
	return int(node.Idx0()) - shift, int(node.Idx1()) - shift
}

func placeOf(node ast.Node) *Fault {
	start, end := span(node)
	return &Fault{Start: start, End: end}
}
