package textfile

import (
	"errors"
	"strings"
	"testing"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	for _, saved := range []string{"aé", "\xef\xbb\xbfaé", "\xff\xfea\x00\xe9\x00", "\xfe\xff\x00a\x00\xe9", "a\x00\xe9\x00", "\x00a\x00\xe9", "a\xe9"} {
		if got := Decode([]byte(saved)); got != "aé" {
			t.Errorf("Decode(%q) = %q", saved, got)
		}
	}
}

func TestReadAllRefusesPastTheLimit(t *testing.T) {
	if _, err := ReadAll(strings.NewReader("abc"), 3); err != nil {
		t.Error(err)
	}
	if _, err := ReadAll(strings.NewReader("abcd"), 3); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
