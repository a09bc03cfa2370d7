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

func TestAStrayByteSpoilsNothingElse(t *testing.T) {
	for _, test := range []struct {
		saved, want string
		guessedAt   int
	}{
		{saved: "Café\x92s \x93日本\x94", want: "Café’s “日本”", guessedAt: len("Café")},
		{saved: "\xef\xbb\xbfit\x92s", want: "it’s", guessedAt: len("it")},
		{saved: "a \x93CAF\xc9\x94 Gru\xdf\x93", want: "a “CAFÉ” Gruß“", guessedAt: len("a ")},
	} {
		source := NewSource("a.json", []byte(test.saved))
		if source.Text != test.want || !source.Guessed || source.GuessedAt != test.guessedAt {
			t.Errorf("%q gave %q, guessed from %d", test.saved, source.Text, source.GuessedAt)
		}
	}
}
