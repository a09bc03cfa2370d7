package runner

// The value on which a TypeError tripped. pkg verify blames a module only for values that are its own.

import (
	"regexp"
	"slices"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
)

// Operand is the value that was undefined, or no function, and where it came from.
type Operand struct {
	// Text is the expression as the library has it, and IsCalled says that it was called.
	Text     string
	IsCalled bool
	Source   Source
	// Name is the global's, for SourceGlobal, and the exporting file's, for SourceArgument.
	Name string
	// Path leads from the source to the value. It has member names, AnyMember and CallResult.
	Path []string
	// Key is where the key of the last computed member came from, if there is one.
	Key *Operand `json:",omitempty"`
	// IsAssigned is set if some code of the library assigns to a member of the path's last name.
	IsAssigned bool
}

// Source is where a value came from.
type Source string

// The sources of values.
const (
	SourceUnknown Source = ""
	// SourceOwn is a literal, a function, turbine, or a module that exports such a thing.
	SourceOwn    Source = "own"
	SourceGlobal Source = "global"
	// SourceArgument is the first argument of a module's exported function.
	SourceArgument Source = "argument"
	// SourceSettings is getSettings(), and SourceConfiguration is getExtensionSettings().
	SourceSettings      Source = "settings"
	SourceConfiguration Source = "configuration"
	// SourceNamedSettings is a parameter called settings, whose caller is not known.
	SourceNamedSettings Source = "named-settings"
)

// The steps of a path that are no names.
const (
	AnyMember  = "[]"
	CallResult = "()"
)

var (
	readOfUndefined = regexp.MustCompile(`^Cannot read property '(.*)' of (?:undefined|null)`)
	notCallable     = regexp.MustCompile(
		`has no member|[Nn]ot a function|not callable|not a constructor|^Value is not an object`)
)

// operandOf returns nil unless an error is a TypeError whose operand can be told.
func (p *Page) operandOf(report errorReport, stack []stackFrame) *Operand {
	depth := slices.IndexFunc(stack, func(frame stackFrame) bool { return p.sourceFrame(frame).File != "" })
	if report.Class != "TypeError" || report.IsStackOfLog || depth < 0 {
		return nil
	}
	script := p.scripts[stack[depth].script]
	place := script.indexOf(stack[depth])
	expression, isCalled := script.failingOperand(place, report.Message)
	if depth > 0 {
		expression, isCalled = script.firstArgument(place), false
	}
	if expression == nil {
		return nil
	}
	flow := &valueFlow{script: script, stack: stack[depth:]}
	operand := flow.follow(expression, nil)
	operand.Text, operand.IsCalled, operand.Key = script.textOf(expression), isCalled, flow.key
	if len(operand.Path) > 0 {
		operand.IsAssigned = script.assignsMember(operand.Path[len(operand.Path)-1])
	}
	return &operand
}

func (s *Script) failingOperand(place file.Idx, message string) (operand ast.Expression, isCalled bool) {
	read := readOfUndefined.FindStringSubmatch(message)
	isCall := notCallable.MatchString(message)
	for _, node := range s.nodesAt(place) {
		switch node := node.(type) {
		case *ast.DotExpression:
			if !isCall && (read == nil || lastName(node) == read[1]) {
				return node.Left, false
			}
		case *ast.BracketExpression:
			if !isCall {
				return node.Left, false
			}
		case *ast.CallExpression:
			if isCall {
				return node.Callee, true
			}
			if callee, ok := node.Callee.(*ast.DotExpression); ok && read != nil && lastName(callee) == read[1] {
				return callee.Left, false
			}
		case *ast.NewExpression:
			if isCall {
				return node.Callee, true
			}
		case *ast.FunctionLiteral, *ast.ArrowFunctionLiteral:
			return nil, false
		}
	}
	return nil, false
}

// firstArgument returns what a built-in function such as Object.keys was given.
func (s *Script) firstArgument(place file.Idx) ast.Expression {
	if call := s.callAt(place); call != nil && len(call.ArgumentList) > 0 {
		return call.ArgumentList[0]
	}
	return nil
}

func (s *Script) callAt(place file.Idx) *ast.CallExpression {
	for _, node := range s.nodesAt(place) {
		if call, ok := node.(*ast.CallExpression); ok && call.LeftParenthesis == place {
			return call
		}
	}
	return nil
}

func (s *Script) textOf(node ast.Node) string {
	base := s.syntaxTree().File.Base()
	start, end := int(node.Idx0())-base, min(int(node.Idx1())-base, len(s.code))
	if start < 0 || start > end {
		return ""
	}
	return s.code[start:end]
}

func (s *Script) assignsMember(name string) bool {
	isAssigned := false
	walkSyntax(s.syntaxTree().Body, func(node ast.Node) bool {
		if assignment, ok := node.(*ast.AssignExpression); ok {
			target, isMember := assignment.Left.(*ast.DotExpression)
			isAssigned = isAssigned || isMember && lastName(target) == name
		}
		return !isAssigned
	})
	return isAssigned
}
