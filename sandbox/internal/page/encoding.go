package page

import (
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"fmt"
	"hash"
	"strings"
	"unicode"
)

// Encode returns a text's UTF-8.
func (*Native) Encode(text string) []byte { return []byte(text) }

// Decode reads UTF-8.
func (*Native) Decode(data []byte) string { return strings.ToValidUTF8(string(data), "\uFFFD") }

// Btoa returns the base64 of a text whose characters stand for bytes, or nil if one is no byte.
func (*Native) Btoa(text string) any {
	var data []byte
	for _, character := range text {
		if character > unicode.MaxLatin1 {
			return nil
		}
		data = append(data, byte(character))
	}
	return base64.StdEncoding.EncodeToString(data)
}

// Atob undoes Btoa, or returns nil. Browsers allow white space, and the padding to be left out.
func (*Native) Atob(encoded string) any {
	encoded = strings.Join(strings.Fields(encoded), "")
	encoding := base64.RawStdEncoding
	if strings.HasSuffix(encoded, "=") {
		encoding = base64.StdEncoding
	}
	data, err := encoding.DecodeString(encoded)
	if err != nil {
		return nil
	}
	var text strings.Builder
	for _, b := range data {
		text.WriteRune(rune(b))
	}
	return text.String()
}

// Digest hashes bytes by a Web Crypto algorithm's name.
func (*Native) Digest(algorithm string, data []byte) ([]byte, error) {
	var digest hash.Hash
	switch algorithm {
	case "SHA-1":
		digest = sha1.New()
	case "SHA-256":
		digest = sha256.New()
	case "SHA-384":
		digest = sha512.New384()
	case "SHA-512":
		digest = sha512.New()
	default:
		return nil, fmt.Errorf("crypto.subtle.digest has no algorithm %q", algorithm)
	}
	digest.Write(data)
	return digest.Sum(nil), nil
}
