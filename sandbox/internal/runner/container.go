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
	if problems := javascript.BodySyntax(source.Text, nil); len(problems) > 0 {
		first := problems[0]
		found := source.Error(codeContainer, first.Start, first.End, "syntax error: %s", first.Message)
		return Message{Diagnostics: diagnostic.List{found}}
	}
	vm, _ := page.NewRuntime()
	const opening = "(function (module, exports, require, process, console) {"
	result, err := vm.RunScript(source.Name, opening+source.Text+"\n})")
	if err == nil {
		result, err = callExport(vm, result)
	}
	if err != nil {
		start := source.Offset(lineOfError(err, source.Name), 1)
		found := source.Error(codeContainer, start, start, "the container cannot be evaluated: %s", describeError(err))
		return Message{Diagnostics: diagnostic.List{found}}
	}
	return Message{Container: result.String()}
}

// lineOfError returns the line of a script at which an error was thrown, or 1.
func lineOfError(err error, script string) int {
	if exception, ok := errors.AsType[*goja.Exception](err); ok {
		for _, frame := range exception.Stack() {
			if frame.SrcName() == script {
				return frame.Position().Line
			}
		}
	}
	return 1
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

func sendContainer(source *diagnostic.Source, send func(Message)) {
	send(evaluateContainer(source))
}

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
