package runner

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/dop251/goja"

	"extpkg/packager/diagnostic"
)

// backend is what driver/backend.ts calls.
type backend struct {
	page *Page

	IsEdge  bool
	Project *session
}

// Emit sends a Message that is given as JSON.
func (b *backend) Emit(text string) error {
	var message Message
	if err := json.Unmarshal([]byte(text), &message); err != nil {
		return err
	}
	b.page.send(message)
	return nil
}

// Fail takes an errorReport as JSON.
func (b *backend) Fail(text string) error {
	var report errorReport
	if err := json.Unmarshal([]byte(text), &report); err != nil {
		return err
	}
	b.page.fail(b.page.examine(report))
	return nil
}

// WarnOfOption reports a key that is none of the known ones.
func (b *backend) WarnOfOption(owner, key string, known []string, stack string) {
	warning := diagnostic.Diagnostic{
		Severity: diagnostic.Warning,
		Code:     codeOptionUnknown,
		Message:  fmt.Sprintf("%s has no option %q", owner, key),
		Hint:     cmp.Or(diagnostic.Suggest(key, known), "it takes "+strings.Join(known, ", ")),
	}
	if frames := b.page.sourceFrames(parseStack(stack)); len(frames) > 0 {
		warning.File, warning.Line, warning.Column = frames[0].File, frames[0].Line, 1
	}
	b.page.send(Message{Diagnostics: diagnostic.List{warning}})
}

// Evaluate runs a script of the page.
func (b *backend) Evaluate(code, name string) (goja.Value, error) {
	file := name
	if sourceFile := b.page.options.SourceFile; sourceFile != nil {
		file = cmp.Or(sourceFile(name), name)
	}
	script, err := Compile(name, code, inFile(file))
	if err != nil {
		return nil, err
	}
	script.isForeign = file == name
	return b.page.Run(script)
}

// File returns the body at a URL, or nil, which is null to the driver.
func (b *backend) File(url string) any {
	if b.page.options.File == nil {
		return nil
	}
	if body, found := b.page.options.File(url); found {
		return body
	}
	return nil
}

// Response returns the last scripted response that matches a URL, as JSON.
func (b *backend) Response(url string) (string, error) {
	for _, response := range slices.Backward(b.page.responses) {
		if strings.Contains(url, response.URL) {
			data, err := json.Marshal(response)
			return string(data), err
		}
	}
	return "{}", nil
}

// NoteMissingScript remembers that a script was requested, and that nothing supplied its code.
func (b *backend) NoteMissingScript(url string) {
	if !slices.Contains(b.page.missingScripts, url) {
		b.page.missingScripts = append(b.page.missingScripts, url)
	}
}
