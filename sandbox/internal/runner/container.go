package runner

import (
	"errors"
	"strings"

	"github.com/dop251/goja"

	"extpkg/packager/diagnostic"
	"extpkg/packager/javascript"
	"extpkg/sandbox/internal/page"
	"extpkg/transforms/jsontree"
)

// functionMark begins a string that stands for a function, between processes and inside JSON.
const functionMark = "\x00function:"

// evaluateContainer runs a container.js here, and returns its exports as JSON with marked functions.
func evaluateContainer(source *diagnostic.Source) Message {
	refuse := func(start, end int, format, cause string) Message {
		return Message{Diagnostics: diagnostic.List{source.Error(codeContainer, start, end, format, cause)}}
	}
	if faults := javascript.BodySyntax(source.Text, nil); len(faults) > 0 {
		return refuse(faults[0].Start, faults[0].End, "syntax error: %s", faults[0].Message)
	}
	vm, _ := page.NewRuntime()
	const opening = "(function (module, exports, require, process, console) {"
	result, err := vm.RunScript(source.Name, opening+source.Text+"\n})")
	if err == nil {
		result, err = callExport(vm, result)
	}
	if err != nil {
		line := 1
		if thrown, ok := errors.AsType[*goja.Exception](err); ok {
			for _, frame := range thrown.Stack() {
				if frame.SrcName() == source.Name {
					line = frame.Position().Line
					break
				}
			}
		}
		start := source.Offset(line, 1)
		return refuse(start, start, "the container cannot be evaluated: %s", describeError(err))
	}
	return Message{Container: result.String()}
}

func callExport(vm *goja.Runtime, container goja.Value) (goja.Value, error) {
	script, err := javascript.Compile(sharedSources(), "runner/container/export.ts", asValue)
	if err != nil {
		return nil, err
	}
	module, err := vm.RunString(script)
	if err != nil {
		return nil, err
	}
	export, _ := goja.AssertFunction(module.ToObject(vm).Get("default"))
	return export(nil, container, vm.ToValue(functionMark))
}

// ReadContainer reads the answer to a container job, or tells of the error that ended it.
func ReadContainer(source *diagnostic.Source, answer Message, err error) (root *jsontree.Value, found diagnostic.List) {
	if found = answer.Diagnostics; found.HasErrors() {
		return nil, found
	}
	if err == nil {
		root, err = jsontree.Parse(answer.Container)
	}
	if err != nil {
		return nil, append(found, diagnostic.InFile(diagnostic.Error, codeContainer, source.Name, "%v", err))
	}
	reviveFunctions(root)
	return root, found
}

func sendContainer(source *diagnostic.Source, send func(Message)) { send(evaluateContainer(source)) }

func evaluateHere(source *diagnostic.Source) (*jsontree.Value, diagnostic.List) {
	return ReadContainer(source, evaluateContainer(source), nil)
}

func reviveFunctions(v *jsontree.Value) {
	if source, marked := strings.CutPrefix(v.Str(), functionMark); marked {
		*v = jsontree.Value{Kind: jsontree.Code, Text: source}
	}
	for _, item := range v.Items {
		reviveFunctions(item)
	}
	for _, member := range v.Members {
		reviveFunctions(member.Value)
	}
}
