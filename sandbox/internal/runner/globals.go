package runner

// Which undefined global an error comes from. goja names it only for foo(), not for window.foo.bar().

import (
	"slices"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
)

// maxMissedReads bounds the memory of code that makes up names without end.
const maxMissedReads = 200

// missedRead is a read of a member that the window does not have.
type missedRead struct {
	name  string
	frame stackFrame
}

// missedReads is an empty object among the window's prototypes, so it sees each read that the window cannot answer.
type missedReads struct {
	vm    *goja.Runtime
	reads []missedRead
}

func watchMissedReads(vm *goja.Runtime) (*missedReads, error) {
	windowPrototype := vm.GlobalObject().Prototype()
	missed := &missedReads{vm: vm}
	object := vm.NewDynamicObject(missed)
	if err := object.SetPrototype(windowPrototype.Prototype()); err != nil {
		return nil, err
	}
	return missed, windowPrototype.SetPrototype(object)
}

func (m *missedReads) Get(name string) goja.Value {
	stack := m.vm.CaptureCallStack(1, nil)
	if len(stack) == 0 || stack[0].SrcName() == driverName {
		return nil
	}
	at := stack[0].Position()
	read := missedRead{name: name, frame: stackFrame{script: stack[0].SrcName(), line: at.Line, column: at.Column}}
	if !slices.Contains(m.reads, read) {
		if len(m.reads) == maxMissedReads {
			m.reads = m.reads[1:]
		}
		m.reads = append(m.reads, read)
	}
	return nil
}

func (*missedReads) Set(string, goja.Value) bool { return false }
func (*missedReads) Has(string) bool             { return false }
func (*missedReads) Delete(string) bool          { return true }
func (*missedReads) Keys() []string              { return nil }

// undefinedGlobal returns the global whose absence caused an error, or "".
func (p *Page) undefinedGlobal(report errorReport, stack []stackFrame) string {
	if name, ok := strings.CutSuffix(report.Message, " is not defined"); ok && report.Class == "ReferenceError" {
		return name
	}
	if report.Class != "TypeError" || report.IsStackOfLog || len(stack) == 0 || p.missed == nil {
		return ""
	}
	script := p.scripts[stack[0].script]
	if script == nil {
		return ""
	}
	place := script.indexOf(stack[0])
	operands := script.operandsAt(place)
	for _, read := range slices.Backward(slices.Clone(p.missed.reads)) {
		if read.frame.script != script.name {
			continue
		}
		isOperand := func(operand ast.Expression) bool { return script.comesFrom(operand, read) }
		if slices.ContainsFunc(operands, isOperand) && p.vm.Get(read.name) == nil {
			return read.name
		}
	}
	return p.placeholderAt(script, place)
}

// placeholderAt returns the global of a failed call, if that is only a placeholder for what a missing script defines.
// A vendor's snippet makes one with window.foo = window.foo || [], before it requests the script.
func (p *Page) placeholderAt(script *Script, place file.Idx) string {
	if len(p.missingScripts) == 0 {
		return ""
	}
	for _, node := range script.nodesAt(place) {
		call, ok := node.(*ast.CallExpression)
		if !ok || call.LeftParenthesis != place {
			continue
		}
		name := globalAtRoot(call.Callee)
		if slices.ContainsFunc(p.missed.reads, func(read missedRead) bool { return read.name == name }) {
			return name
		}
	}
	return ""
}

// globalAtRoot returns "a" for both a.b.c and window.a.b.c.
func globalAtRoot(expression ast.Expression) string {
	member, ok := expression.(*ast.DotExpression)
	if !ok {
		return lastName(expression)
	}
	if root, ok := member.Left.(*ast.Identifier); ok && root.Name == "window" {
		return lastName(member)
	}
	return globalAtRoot(member.Left)
}

// operandsAt returns the expressions that may have been undefined for an error at a place:
// the a of a.b, a[b], a() and new a.
func (s *Script) operandsAt(place file.Idx) []ast.Expression {
	var operands []ast.Expression
	for _, node := range s.nodesAt(place) {
		switch node := node.(type) {
		case *ast.DotExpression:
			operands = append(operands, node.Left)
		case *ast.BracketExpression:
			operands = append(operands, node.Left)
		case *ast.CallExpression:
			if node.LeftParenthesis == place {
				operands = append(operands, node.Callee)
			}
		case *ast.NewExpression:
			if node.New == place {
				operands = append(operands, node.Callee)
			}
		case *ast.FunctionLiteral, *ast.ArrowFunctionLiteral:
			return operands
		}
	}
	return operands
}

// comesFrom reports whether an operand is a missed read, or a variable that was given its value.
func (s *Script) comesFrom(operand ast.Expression, read missedRead) bool {
	readPlace := s.indexOf(read.frame)
	variable, ok := operand.(*ast.Identifier)
	if !ok {
		return isReadOf(operand, read.name, readPlace)
	}
	isAssigned := false
	for _, node := range s.nodesAt(readPlace) {
		var target, value ast.Node
		switch node := node.(type) {
		case *ast.Binding:
			target, value = node.Target, node.Initializer
		case *ast.AssignExpression:
			target, value = node.Left, node.Right
		case *ast.FunctionLiteral, *ast.ArrowFunctionLiteral:
			// Another function's variable of the same name is another variable.
			return isAssigned && encloses(node, variable.Idx)
		}
		if name, ok := target.(*ast.Identifier); ok && name.Name == variable.Name {
			isAssigned = isAssigned || isReadOf(value, read.name, readPlace)
		}
	}
	return isAssigned
}

// isReadOf reports whether an expression is x.name or x[...], and lies at a place.
func isReadOf(expression ast.Node, name string, place file.Idx) bool {
	switch expression := expression.(type) {
	case *ast.DotExpression:
		return lastName(expression) == name && encloses(expression, place)
	case *ast.BracketExpression:
		return encloses(expression, place)
	}
	return false
}
