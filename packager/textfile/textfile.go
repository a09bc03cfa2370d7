// Package textfile reads text as editors really save it. It is shared by both vendors.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"extpkg/packager/diagnostic"
)

// Encoding is how a text was saved.
type Encoding string

// Windows1252 is a guess, made for bytes that are no UTF-8; the others are detected.
const (
	UTF8        Encoding = "UTF-8"
	UTF8BOM     Encoding = "UTF-8 with a byte order mark"
	UTF16LE     Encoding = "UTF-16LE"
	UTF16BE     Encoding = "UTF-16BE"
	Windows1252 Encoding = "Windows-1252"
)

const byteOrderMark = "\xef\xbb\xbf"

// IsUTF16 is Detect's answer for UTF-16 alone, which takes no pass over the data.
func IsUTF16(data []byte) bool {
	encoding := Detect(data[:min(len(data), 2)])
	return encoding == UTF16LE || encoding == UTF16BE
}

// Detect tells the encoding by the byte order mark, or by where zero bytes stand.
func Detect(data []byte) Encoding {
	switch {
	case bytes.HasPrefix(data, []byte(byteOrderMark)):
		return UTF8BOM
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) >= 2 && data[0] != 0 && data[1] == 0:
		return UTF16LE
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) >= 2 && data[0] == 0 && data[1] != 0:
		return UTF16BE
	case utf8.Valid(data):
		return UTF8
	}
	return Windows1252
}

// Decode returns the text as UTF-8 without a byte order mark. Line ends stay.
func Decode(data []byte) string {
	text, _ := decode(data)
	return text
}

// NewSource decodes a file for findings to be placed in.
func NewSource(name string, data []byte) *diagnostic.Source {
	text, firstGuess := decode(data)
	return &diagnostic.Source{Name: name, Text: text, Guessed: firstGuess >= 0, GuessedAt: max(firstGuess, 0)}
}

// decode also returns the offset in text of the first character that was read as Windows-1252, or -1.
func decode(data []byte) (text string, firstGuess int) {
	encoding := Detect(data)
	// These decoders replace what they cannot read and never fail.
	switch encoding {
	case UTF16LE:
		data, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case UTF16BE:
		data, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case UTF8, UTF8BOM, Windows1252:
	}
	for bytes.HasPrefix(data, []byte(byteOrderMark)) {
		data = data[len(byteOrderMark):]
	}
	if encoding == UTF8 || utf8.Valid(data) {
		return string(data), -1
	}
	return decodeWindows1252(data, encoding == UTF8BOM || holdsUTF8(data))
}

// decodeWindows1252 with keepUTF8 reads only the stray bytes so, as where a quote was pasted into a UTF-8 file.
func decodeWindows1252(data []byte, keepUTF8 bool) (text string, firstGuess int) {
	var decoded strings.Builder
	firstGuess = -1
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if data[0] >= utf8.RuneSelf && (size == 1 || !keepUTF8) {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
			if firstGuess < 0 {
				firstGuess = decoded.Len()
			}
		}
		decoded.WriteRune(r)
		data = data[size:]
	}
	return decoded.String(), firstGuess
}

// holdsUTF8 reports whether some characters beyond ASCII are in UTF-8. It passes over the rare ones that
// Windows-1252 spells by chance, when a letter such as É or ß stands before a closing quote.
func holdsUTF8(data []byte) bool {
	const chanceLetters = "\xc9\xca\xcb\xdc\xdf"
	for len(data) > 0 {
		_, size := utf8.DecodeRune(data)
		if size > 1 && strings.IndexByte(chanceLetters, data[0]) < 0 {
			return true
		}
		data = data[size:]
	}
	return false
}

// ErrTooLarge is wrapped by the error for input past its limit.
var ErrTooLarge = errors.New("larger than the limit")

// ReadAll reads at most limit bytes, and fails if there are more.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%w of %s", ErrTooLarge, diagnostic.Size(limit))
	}
	return data, err
}

// ReadFile reads and decodes a file of at most limit bytes.
func ReadFile(path string, limit int64) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := ReadAll(file, limit)
	if errors.Is(err, ErrTooLarge) {
		return "", fmt.Errorf("%s is %w", path, err)
	}
	return Decode(data), err
}
