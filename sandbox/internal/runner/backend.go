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

// NoteScript remembers that a script was requested, unless it is a file of the library.
func (b *backend) NoteScript(url string) {
	if b.File(url) == nil && !slices.Contains(b.page.requestedScripts, url) {
		b.page.requestedScripts = append(b.page.requestedScripts, url)
	}
}
