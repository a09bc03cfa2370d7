package versions

import "testing"

func TestNormal(t *testing.T) {
	for written, want := range map[string]string{
		"1.2.3": "1.2.3", "v1.02": "1.2.0", "0-rc.1+b": "0.0.0-rc.1+b",
		"": "", "1..2": "", "1.2.3.4": "", "1.x": "", "1.2.3-": "",
	} {
		if got := Normal(written); got != want || IsStrict(written) != (written == "1.2.3") {
			t.Errorf("%q: got %q, want %q; strict: %t", written, got, want, IsStrict(written))
		}
	}
}

func TestCompare(t *testing.T) {
	if Compare("1.9.0", "1.10.0") >= 0 || Compare("1.0.0-beta.2", "1.0.0") >= 0 || Compare("1.0.0+a", "1.0.0+b") != 0 {
		t.Error("versions are out of order")
	}
}
