package transforms

import "testing"

func TestParsePathRefusesWhatNamesNoKey(t *testing.T) {
	for _, text := range []string{"", ".", "a.", "a..b", "[]", "a.[]", "a[0]", "a[]b", "a["} {
		if path, err := ParsePath(text); err == nil {
			t.Errorf("%q was read as %#v", text, path)
		}
	}
}

func FuzzAPathPrintsAsItWasWritten(f *testing.F) {
	for _, text := range []string{"a", "a.b", "a[]", "a[][].b[].c", "é .-"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if path, err := ParsePath(text); err == nil && path.String() != text {
			t.Errorf("%q prints as %q", text, path)
		}
	})
}
