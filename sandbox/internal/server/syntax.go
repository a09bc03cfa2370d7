package server

import (
	"net/http"

	"extpkg/packager/diagnostic"
	"extpkg/packager/javascript"
)

type syntaxRequest struct {
	Code     string `json:"code"`
	Language string `json:"language"`
}

type syntaxError struct {
	Message string `json:"message"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
}

// checkSyntax gives a code editor the first syntax error of its text, or null.
func checkSyntax(_ *http.Request, request syntaxRequest) (any, error) {
	return map[string]*syntaxError{"error": firstSyntaxError(request)}, nil
}

func firstSyntaxError(request syntaxRequest) *syntaxError {
	source := diagnostic.NewSource("code", request.Code)
	switch request.Language {
	case "json":
		_, found := source.ParseJSON()
		for _, problem := range found {
			if problem.Severity == diagnostic.Error {
				return &syntaxError{Message: problem.Message, Line: problem.Line, Column: problem.Column}
			}
		}
	case "javascript":
		// A view does not say whether its code will be a function's body or a whole script, so either passes.
		problems := javascript.BodySyntax(request.Code, nil)
		if len(problems) > 0 && len(javascript.Syntax(request.Code)) > 0 {
			line, column := source.Position(problems[0].Start)
			return &syntaxError{Message: problems[0].Message, Line: line, Column: column}
		}
	}
	return nil
}
