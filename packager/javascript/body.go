package javascript

import (
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// BodySyntax returns what keeps a text from being the body of a function with these parameters.
func BodySyntax(body string, parameters []string) []Fault {
	// Alone, a text cannot hide a brace that would close the function.
	if faults := Syntax(body); len(faults) > 0 {
		return faults
	}
	opening := "(function (" + strings.Join(parameters, ", ") + ") {"
	faults := Syntax(opening + body + "\n})")
	for i, fault := range faults {
		faults[i].Start, faults[i].End = max(0, fault.Start-len(opening)), max(0, fault.End-len(opening))
	}
	return faults
}

// NewerSyntax returns the first syntax from after ES2020 in a sound script, or nil.
// It takes the script's outline, which may be nil.
func NewerSyntax(text string, outline *Outline) *Fault {
	if outline != nil {
		return outline.Newer
	}
	lowered := api.Transform(text, api.TransformOptions{Target: api.ES2020})
	if string(lowered.Code) == string(api.Transform(text, api.TransformOptions{}).Code) {
		return nil
	}
	return &Fault{Message: "syntax in this file"}
}

// Minify shrinks a script without using syntax newer than ES2020. Licence comments stay.
func Minify(text string) (string, []Fault) {
	if faults := TooDeep(text); faults != nil {
		return "", faults
	}
	result := api.Transform(text, api.TransformOptions{
		Target: api.ES2020, MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true, LegalComments: api.LegalCommentsInline,
	})
	return string(result.Code), Faults(text, result.Errors)
}
