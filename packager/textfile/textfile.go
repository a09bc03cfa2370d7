// Package textfile reads text as editors really save it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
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
	// These decoders replace what they cannot read and never fail.
	switch Detect(data) {
	case UTF16LE:
		data, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case UTF16BE:
		data, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case Windows1252:
		data, _ = charmap.Windows1252.NewDecoder().Bytes(data)
	case UTF8, UTF8BOM:
	}
	for bytes.HasPrefix(data, []byte(byteOrderMark)) {
		data = data[len(byteOrderMark):]
	}
	return string(data)
}

// NewSource decodes a file for findings to be placed in.
func NewSource(name string, data []byte) *diagnostic.Source {
	return &diagnostic.Source{Name: name, Text: Decode(data), Guessed: Detect(data) == Windows1252}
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
