package diagnostic

import (
	"errors"
	"strings"
	"unicode"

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
	if start := strings.IndexFunc(s.Text, func(r rune) bool { return r > unicode.MaxASCII }); s.Guessed && start >= 0 {
		found.Add(s.Warning(codeEncodingGuessed, start, start,
			"the file is not UTF-8, so this character was read as Windows-1252").
			WithHint("save the file as UTF-8"))
	}
	if fault, ok := errors.AsType[*jsontree.SyntaxError](err); ok {
		return nil, append(found, s.Error(codeJSONSyntax, fault.Offset, fault.Offset+1, "%s", fault.Message).
			WithHint(fault.Hint))
	}
	for _, member := range repeats {
		found.Add(s.Warning(codeDuplicateKey, member.KeyStart, member.KeyEnd,
			"%q stands twice in this object", member.Key).
			WithHint("only the last one counts; remove or merge the other"))
	}
	return value, found
}
