package secrets

import (
	"bytes"
	"strings"
)

// findPEMKey returns the offset of the first private key in PEM armour, or -1. The key may stand in a file of its
// own, or in a string of a script or of JSON, where encoding/pem would not see it.
func findPEMKey(text []byte) int {
	const label, begin, end = "PRIVATE KEY", "-----BEGIN ", "-----END "
	for from := 0; ; {
		i := bytes.Index(text[from:], []byte(label))
		if i < 0 {
			return -1
		}
		labelStart := from + i
		from = labelStart + len(label)

		lineStart := max(0, labelStart-len(begin+"ENCRYPTED "))
		header := bytes.LastIndex(text[lineStart:labelStart], []byte(begin))
		if header < 0 {
			continue
		}
		_, rest, _ := bytes.Cut(text[from:min(len(text), from+maxKeySize)], []byte("-----"))
		body, _, closed := bytes.Cut(rest, []byte("-----"))
		if closed && bytes.HasPrefix(rest[len(body):], []byte(end)) && isKeyBody(string(body)) {
			return lineStart + header
		}
	}
}

var (
	// lineBreaks matches what ends a line inside a string: an escape, or the joint between two strings.
	lineBreaks = lazyPattern(`\\+[rnt\r\n]|&#1[03];|["'\x60]\s*[+,]?\s*["'\x60]`)
	// headers matches the "Name: value" lines of encrypted and PGP keys.
	headers   = lazyPattern(`(?m)^\s*[\w-]+: .*$`)
	base64Run = lazyPattern(`^[A-Za-z0-9+/=]{12,}$`)
)

// isKeyBody tells a key from the code, prose or placeholder that stands between a header and a footer elsewhere.
func isKeyBody(body string) bool {
	body = lineBreaks().ReplaceAllString(body, "\n")
	body = headers().ReplaceAllString(body, "")
	body = strings.ReplaceAll(body, `\/`, "/")
	lines := strings.Fields(body)
	const shortestFullLine = 32
	if len(lines) == 0 || len(lines) > 1 && len(lines[0]) < shortestFullLine {
		return false
	}
	joined := strings.Join(lines, "")
	return base64Run().MatchString(joined) && looksRandom([]byte(joined))
}
