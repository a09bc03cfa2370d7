package diagnostic

import (
	"errors"

	"extpkg/transforms/jsontree"
)

const (
	codeJSONSyntax      Code = "json-syntax"
	codeEncodingGuessed Code = "json-encoding"
	codeDuplicateKey    Code = "json-duplicate-key"
)

// ParseJSON parses the source. The value is nil if the findings hold an error.
func (s *Source) ParseJSON() (*jsontree.Value, List) {
	value, repeats, err := jsontree.ParseWithRepeats(s.Text)
	var found List
	if s.Guessed {
		found.Add(s.Warning(codeEncodingGuessed, s.GuessedAt, s.GuessedAt,
			"this character is not saved as UTF-8, so it was read as Windows-1252").
			WithHint("save the file as UTF-8"))
	}
	if syntaxErr, ok := errors.AsType[*jsontree.SyntaxError](err); ok {
		at := syntaxErr.Offset
		return nil, append(found, s.Error(codeJSONSyntax, at, at+1, "%s", syntaxErr.Message).
			WithHint(syntaxErr.Hint))
	}
	for _, member := range repeats {
		found.Add(s.Warning(codeDuplicateKey, member.KeyStart, member.KeyEnd,
			"%q appears twice in this object", member.Key).
			WithHint("only the last one counts; remove or merge the other"))
	}
	return value, found
}
