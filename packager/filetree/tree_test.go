package filetree

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestFindSaysWhyItFails(t *testing.T) {
	tree := New(fstest.MapFS{"src/lib/show.js": {}})
	for name, want := range map[string]string{
		"SRC/lib/Show.js":   `differs in letter case from "src/lib/show.js"`,
		"src/lbi/show.js":   `did you mean "src/lib/show.js"?`,
		"src/../../a.js":    "outside",
		"src/lib":           "it is a folder",
		"src/lib/show.js/a": "does not exist",
	} {
		if _, err := tree.FindFile(name); err == nil || !strings.Contains(err.Error()+tree.Suggest(err), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestWalkMarksLinksThatLeaveAndStopsAtLoops(t *testing.T) {
	dir, elsewhere := t.TempDir(), filepath.Join(t.TempDir(), "secret")
	if err := errors.Join(os.WriteFile(elsewhere, nil, 0o600), os.Symlink(elsewhere, filepath.Join(dir, "out")),
		os.Symlink(dir, filepath.Join(dir, "loop"))); err != nil {
		t.Fatal(err)
	}
	tree, err := Folder(dir)
	if err != nil {
		t.Fatal(err)
	}
	files, errs := tree.Walk(".", func(string, bool) bool { return false })
	if len(files) != 1 || files[0].LinksOut == "" || len(errs) != 1 || !strings.Contains(errs[0].Error(), `"loop"`) {
		t.Errorf("got %v and %v", files, errs)
	}
}
