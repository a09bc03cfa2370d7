package links

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"extpkg/packager/archive"
	"extpkg/packager/filetree"
)

func TestEachLinkThatLeavesIsReportedOnceByName(t *testing.T) {
	dir := t.TempDir()
	files := fstest.MapFS{"private/a.txt": {}, "private/b.txt": {}, "ext/own.txt": {}, "ext/node_modules/c.js": {}}
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	for link, target := range map[string]string{
		"ext/file.txt": "private/a.txt", "ext/folder": "private", "ext/inside.txt": "ext/own.txt",
		"ext/node_modules/installed": "private",
	} {
		if err := os.Symlink(filepath.Join(dir, target), filepath.Join(dir, link)); err != nil {
			t.Skip("cannot make links here:", err)
		}
	}
	tree, err := filetree.Folder(filepath.Join(dir, "ext"))
	if err != nil {
		t.Fatal(err)
	}
	entries, _ := tree.Walk(".", func(string, bool) bool { return false })
	var shipped []archive.File
	for _, entry := range entries {
		shipped = append(shipped, archive.FromTree(tree, entry))
	}
	var got []string
	for _, d := range Check(shipped) {
		got = append(got, d.File)
	}
	if want := []string{"file.txt", "folder"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
