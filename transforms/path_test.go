package transforms

import "testing"

func TestParsePathRefusesMalformedPaths(t *testing.T) {
	for _, text := range []string{"", ".", "a.", "a..b", "[]", "a.[]", "a[0]", "a[]b", "a["} {
		if path, err := ParsePath(text); err == nil {
			t.Errorf("%q was read as %v", text, path)
		}
	}
}

func FuzzPathIsWrittenAsItWasRead(f *testing.F) {
	for _, text := range []string{"a", "a.b", "a[]", "a[][].b[].c", "é x.__proto__"} {
		if _, err := ParsePath(text); err != nil {
			f.Errorf("%q: %v", text, err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if path, err := ParsePath(text); err == nil && path.String() != text {
			t.Errorf("%q became %q", text, path)
		}
	})
}
