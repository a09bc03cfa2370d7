package runner

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

func TestTheCacheServesOnlyWhatThisExecutableWrote(t *testing.T) {
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	compilations := 0
	expect := func(want string) {
		t.Helper()
		got, err := cached("a.js", func() (string, error) { compilations++; return strconv.Itoa(compilations), nil })
		if got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	expect("1")
	expect("1")
	folder, _ := os.UserCacheDir()
	if err := os.WriteFile(filepath.Join(folder, "extpkg", "a.js"), []byte("1// another build\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	expect("2")
}
