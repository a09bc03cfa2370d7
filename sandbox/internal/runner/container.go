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

// CodeContainer is the finding for a container.js that cannot be evaluated.
const CodeContainer diagnostic.Code = "container-failed"

// functionMark begins a string that stands for a function, between processes and inside JSON.
const functionMark = "\x00function:"

// evaluateContainer runs a container.js here, and returns its exports as JSON with marked functions.
func evaluateContainer(source *diagnostic.Source) (string, diagnostic.List) {
	if faults := javascript.BodySyntax(source.Text, nil); len(faults) > 0 {
		return "", diagnostic.List{source.Error(CodeContainer, faults[0].Start, faults[0].End, "syntax error: %s", faults[0].Message)}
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
		return "", diagnostic.List{source.Error(CodeContainer, start, start, "the container cannot be evaluated: %s", describeFailure(err))}
	}
	return result.String(), nil
}

func callExport(vm *goja.Runtime, container goja.Value) (goja.Value, error) {
	script, err := javascript.Compile(sources{}, "runner/container/export.ts", asValue)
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

// DecodeContainer reads what a container job sent.
func DecodeContainer(text string) (*jsontree.Value, error) {
	root, err := jsontree.Parse(text)
	if err == nil {
		reviveFunctions(root)
	}
	return root, err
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
