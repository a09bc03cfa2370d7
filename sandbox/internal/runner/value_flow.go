package runner

// Follows a value backwards through the syntax tree and the call stack. Where it is not sure, the source is unknown.

import (
	"path"
	"slices"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"
)

// maxFlowSteps ends the search among variables that are defined by each other.
const maxFlowSteps = 60

type valueFlow struct {
	script *Script
	// stack starts at the frame in which the value is used.
	stack []stackFrame
	key   *Operand
	steps int
}

func prepend(step string, steps []string) []string {
	return append([]string{step}, steps...)
}

// follow returns the source of the value that the steps reach from an expression.
func (f *valueFlow) follow(expression ast.Node, steps []string) Operand {
	f.steps++
	if f.steps > maxFlowSteps {
		return Operand{Path: steps}
	}
	switch node := expression.(type) {
	case *ast.Identifier:
		return f.followVariable(node, steps)
	case *ast.DotExpression:
		return f.follow(node.Left, prepend(lastName(node), steps))
	case *ast.BracketExpression:
		return f.follow(node.Left, prepend(f.memberName(node.Member), steps))
	case *ast.OptionalChain:
		return f.follow(node.Expression, steps)
	case *ast.Optional:
		return f.follow(node.Expression, steps)
	case *ast.AssignExpression:
		return f.follow(node.Right, steps)
	case *ast.CallExpression:
		return f.followCall(node, steps)
	case *ast.BinaryExpression:
		isFallback := node.Operator == token.LOGICAL_OR || node.Operator == token.COALESCE
		if isFallback && f.follow(node.Right, nil).Source == SourceOwn {
			return f.follow(node.Left, steps)
		}
	case *ast.ObjectLiteral:
		return f.followMember(node, steps)
	case *ast.ArrayLiteral:
		if len(steps) <= 1 && !slices.Contains(steps, AnyMember) {
			return Operand{Source: SourceOwn, Path: steps}
		}
	case *ast.FunctionLiteral, *ast.ArrowFunctionLiteral, *ast.StringLiteral, *ast.TemplateLiteral,
		*ast.NumberLiteral, *ast.BooleanLiteral, *ast.RegExpLiteral:
		if len(steps) <= 1 && !slices.Contains(steps, CallResult) {
			return Operand{Source: SourceOwn, Path: steps}
		}
	}
	return Operand{Path: steps}
}

func (f *valueFlow) memberName(member ast.Expression) string {
	if literal, ok := member.(*ast.StringLiteral); ok {
		return literal.Value.String()
	}
	if f.key == nil {
		f.key = &Operand{}
		key := f.follow(member, nil)
		f.key = &key
	}
	return AnyMember
}

func (f *valueFlow) followMember(object *ast.ObjectLiteral, steps []string) Operand {
	for _, property := range object.Value {
		switch property := property.(type) {
		case *ast.PropertyKeyed:
			if len(steps) > 0 && keyName(property) == steps[0] && property.Kind != ast.PropertyKindGet {
				return f.follow(property.Value, steps[1:])
			}
		case *ast.PropertyShort:
			if len(steps) > 0 && property.Name.Name.String() == steps[0] {
				return f.follow(&property.Name, steps[1:])
			}
		default:
			return Operand{Path: steps}
		}
	}
	if len(steps) > 1 {
		return Operand{Path: steps}
	}
	return Operand{Source: SourceOwn, Path: steps}
}

func (f *valueFlow) followCall(call *ast.CallExpression, steps []string) Operand {
	switch lastName(call.Callee) {
	case "getExtensionSettings":
		return Operand{Source: SourceConfiguration, Path: steps}
	case "getSettings":
		return Operand{Source: SourceSettings, Path: steps}
	case "require":
		return f.followRequire(call, steps)
	}
	result := f.follow(call.Callee, prepend(CallResult, steps))
	if result.Source == SourceOwn {
		return Operand{Path: steps}
	}
	return result
}

func (f *valueFlow) followRequire(call *ast.CallExpression, steps []string) Operand {
	if len(call.ArgumentList) != 1 {
		return Operand{Path: steps}
	}
	literal, ok := call.ArgumentList[0].(*ast.StringLiteral)
	if !ok {
		return Operand{Path: steps}
	}
	name := literal.Value.String()
	if global, isCore := strings.CutPrefix(name, "@adobe/reactor-"); isCore {
		if global == "window" || global == "document" {
			return globalOperand(global, steps)
		}
		if len(steps) <= 1 && global != "promise" {
			return Operand{Source: SourceOwn, Path: steps}
		}
	}
	module := f.script.moduleNamed(path.Join(path.Dir(f.script.fileOf(call)), name))
	if module == nil {
		return Operand{Path: steps}
	}
	exported := exportsOf(module)
	switch {
	case len(exported) == 1:
		return f.follow(exported[0], steps)
	case len(exported) == 0 && len(steps) <= 1:
		return Operand{Source: SourceOwn, Path: steps}
	}
	return Operand{Path: steps}
}

// globalOperand names window.a.b as the member b of the global a.
func globalOperand(name string, steps []string) Operand {
	if slices.Contains([]string{"window", "self", "globalThis"}, name) && len(steps) > 0 {
		return globalOperand(steps[0], steps[1:])
	}
	return Operand{Source: SourceGlobal, Name: name, Path: steps}
}

func (f *valueFlow) followVariable(variable *ast.Identifier, steps []string) Operand {
	name := variable.Name.String()
	for _, node := range f.script.nodesAt(variable.Idx) {
		parameters, body := partsOfFunction(node)
		if parameters == nil {
			continue
		}
		values, isDeclared := valuesOfVariable(body, name)
		for index, parameter := range parameters.List {
			inner, ok := pathInPattern(parameter.Target, name)
			if ok && isOnlyDefaulted(values, name) {
				return f.followParameter(node, index, name, slices.Concat(inner, steps))
			}
			if ok {
				return Operand{Path: steps}
			}
		}
		if !isDeclared {
			continue
		}
		return f.followValues(variable, values, steps)
	}
	return globalOperand(name, steps)
}

// followValues follows what a variable was given last before its use. If it has other values too, only settings
// count as a source, since those can be checked: a variable that is given its value elsewhere may not have it yet.
func (f *valueFlow) followValues(variable *ast.Identifier, values []variableValue, steps []string) Operand {
	var last *variableValue
	for i, value := range values {
		isInSameFunction := f.script.functionAt(value.expression.Idx0()) == f.script.functionAt(variable.Idx)
		if value.isInitial && len(values) == 1 || isInSameFunction && value.expression.Idx1() <= variable.Idx {
			last = &values[i]
		}
	}
	if last == nil {
		return Operand{Path: steps}
	}
	operand := f.follow(last.expression, slices.Concat(last.steps, steps))
	isOnlyValue := last.isInitial && len(values) == 1
	if !isOnlyValue && (operand.Source == SourceOwn || operand.Source == SourceGlobal) {
		return Operand{Path: steps}
	}
	return operand
}

// isOnlyDefaulted reports whether a parameter is assigned nothing but name = name || fallback.
func isOnlyDefaulted(values []variableValue, name string) bool {
	return !slices.ContainsFunc(values, func(value variableValue) bool {
		fallback, ok := value.expression.(*ast.BinaryExpression)
		return !ok || lastName(fallback.Left) != name
	})
}

func (f *valueFlow) followParameter(function ast.Node, index int, name string, steps []string) Operand {
	if isModuleWrapper(function) {
		isEnginesObject := name == "turbine" && (len(steps) <= 1 || len(steps) == 2 && steps[0] == "logger")
		if isEnginesObject {
			return Operand{Source: SourceOwn, Path: steps}
		}
		return Operand{Path: steps}
	}
	if argument, inner := f.argumentFor(function, index); argument != nil {
		return f.follow(argument, slices.Concat(inner, steps))
	}
	switch {
	case index == 0 && f.script.isExported(function):
		return Operand{Source: SourceArgument, Name: f.script.fileOf(function), Path: steps}
	case name == "settings":
		return Operand{Source: SourceNamedSettings, Path: steps}
	}
	return Operand{Path: steps}
}

// argumentFor finds on the stack what a function was called with: an argument, or a list that it is mapped over.
func (f *valueFlow) argumentFor(function ast.Node, index int) (ast.Expression, []string) {
	depth := slices.IndexFunc(f.stack, func(frame stackFrame) bool {
		return frame.script == f.script.name && f.script.functionAt(f.script.indexOf(frame)) == function
	})
	if depth < 0 {
		return nil, nil
	}
	callers := f.stack[depth+1:]
	viaBuiltin := len(callers) > 0 && callers[0].script == ""
	if viaBuiltin {
		callers = callers[1:]
	}
	if len(callers) == 0 || callers[0].script != f.script.name {
		return nil, nil
	}
	call := f.script.callAt(f.script.indexOf(callers[0]))
	if call == nil || f.script.fileOf(call) == "" {
		return nil, nil
	}
	f.stack = callers
	if !viaBuiltin && index < len(call.ArgumentList) {
		return call.ArgumentList[index], nil
	}
	method, isMethod := call.Callee.(*ast.DotExpression)
	listMethods := []string{"forEach", "map", "filter", "some", "every", "find", "findIndex", "flatMap"}
	if viaBuiltin && isMethod && index == 0 && slices.Contains(listMethods, lastName(method)) {
		return method.Left, []string{AnyMember}
	}
	return nil, nil
}
