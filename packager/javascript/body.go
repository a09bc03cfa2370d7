package javascript

import (
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// BodySyntax returns what keeps a text from being the body of a function with these parameters.
func BodySyntax(body string, parameters []string) []Fault {
	problems := syntaxBetween("function f("+strings.Join(parameters, ", ")+") {", body, "\n}")
	if len(problems) == 0 && strings.Contains(body, "}") && parseBody(body) == nil {
		// No token may follow both a declaration and a method, so a text that passes twice cannot close its function.
		problems = syntaxBetween("({m() {", body, "\n}})")
	}
	if len(problems) == 0 {
		return nil
	}
	// Alone, a stray brace is found where it stands, not at the wrapper's end.
	if alone := Syntax(body); len(alone) > 0 {
		return alone
	}
	return problems
}

func syntaxBetween(opening, body, closing string) []Fault {
	problems := Syntax(opening + body + closing)
	inBody := func(offset int) int { return min(max(0, offset-len(opening)), len(body)) }
	for i, problem := range problems {
		problems[i].Start, problems[i].End = inBody(problem.Start), inBody(problem.End)
	}
	return problems
}

// NewerSyntax returns the first syntax from after ES2020 in a valid script, or nil.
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
	if problems := TooDeep(text); problems != nil {
		return "", problems
	}
	result := api.Transform(text, api.TransformOptions{
		Target: api.ES2020, MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true,
		LegalComments: api.LegalCommentsInline,
	})
	return string(result.Code), Faults(text, result.Errors)
}
