package trex

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"

	"extpkg/packager/diagnostic"
	"extpkg/packager/textfile"
)

var declaredCharset = pattern(`^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']`)

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// decode returns a manifest's text, and the charset that saves it again as it was.
func decode(name string, data []byte) (*diagnostic.Source, encoding.Encoding, diagnostic.List) {
	source := diagnostic.NewSource(name, textfile.Decode(data))
	charset := encoding.Nop
	switch textfile.Detect(data) {
	case textfile.UTF16LE:
		return source, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case textfile.UTF16BE:
		return source, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil
	case textfile.UTF8BOM:
		charset = unicode.UTF8BOM
	case textfile.UTF8, textfile.Windows1252:
		at := declaredCharset().FindSubmatchIndex(data)
		if at != nil && !bytes.HasPrefix(bytes.ToLower(data[at[2]:]), []byte("utf")) {
			return decodeLegacy(source, data, at[2], at[3])
		}
	}
	raw := strings.TrimPrefix(string(data), "\ufeff")
	for offset, r := range raw {
		if r == utf8.RuneError && !strings.HasPrefix(raw[offset:], "\ufffd") {
			const hint = `save the file as UTF-8, or declare its encoding: ` +
				`<?xml version="1.0" encoding="windows-1252"?>`
			invalid := source.Error(codeSyntax, offset, offset+1, "this character is not saved as UTF-8")
			return nil, nil, diagnostic.List{invalid.WithHint(hint)}
		}
	}
	return source, charset, nil
}

// decodeLegacy reads data in the charset that it names from start to end.
func decodeLegacy(
	guess *diagnostic.Source, data []byte, start, end int,
) (*diagnostic.Source, encoding.Encoding, diagnostic.List) {
	charset, err := htmlindex.Get(string(data[start:end]))
	var text []byte
	if err == nil {
		text, err = charset.NewDecoder().Bytes(data)
	}
	if err != nil {
		return nil, nil, diagnostic.List{guess.Error(codeSyntax, start, end,
			"cannot read the encoding %q", data[start:end]).
			WithHint(`save the file as UTF-8 and declare encoding="utf-8"`)}
	}
	return diagnostic.NewSource(guess.Name, string(text)), charset, nil
}
