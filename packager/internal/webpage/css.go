package webpage

import (
	"bytes"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"
)

// scanCSS returns the url() and @import URLs of a style sheet that starts at offset.
func scanCSS(text string, offset int) (found []reference) {
	lexer := css.NewLexer(parse.NewInputString(text))
	atRule := ""
	for {
		kind, token := lexer.Next()
		start := offset
		offset += len(token)
		switch kind {
		case css.ErrorToken:
			return found
		case css.AtKeywordToken:
			atRule = string(bytes.ToLower(token))
		case css.SemicolonToken, css.LeftBraceToken:
			atRule = ""
		case css.URLToken, css.StringToken:
			ref := reference{url: cssURL(kind, string(token)), start: start, end: offset, kind: ImageLink}
			if atRule == "@import" {
				ref.kind = StyleLink
				found = append(found, ref)
			} else if atRule == "" && kind == css.URLToken {
				found = append(found, ref)
			}
		default:
		}
	}
}

func cssURL(kind css.TokenType, token string) string {
	if kind == css.URLToken {
		_, token, _ = strings.Cut(strings.TrimSuffix(token, ")"), "(")
	}
	return strings.ReplaceAll(strings.Trim(strings.TrimSpace(token), `"'`), `\`, "")
}
