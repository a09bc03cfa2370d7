package filetree

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// writeZip takes names and contents in turn.
func writeZip(t *testing.T, entries []string) string {
	t.Helper()
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	for i := 0; i < len(entries); i += 2 {
		entry, err := writer.Create(entries[i])
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(entry, entries[i+1])
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "a.zip")
	if err := os.WriteFile(path, data.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestZipRefusesWhatCannotBeUnpackedSafely(t *testing.T) {
	var manyFolders []string
	for i := range maxEntries/(maxPathDepth-2) + 1 {
		manyFolders = append(manyFolders, fmt.Sprint(i, strings.Repeat("/a", maxPathDepth-2)), "")
	}
	for _, test := range []struct {
		want    string
		entries []string
	}{
		{want: `"a.js" twice`, entries: []string{"a.js", "1", "a.js", "2"}},
		{want: `"lib/a.js" twice`, entries: []string{"lib/a.js", "1", `.\lib\a.js`, "2"}},
		{want: "both a file and a folder", entries: []string{"lib", "1", "lib/a.js", "2"}},
		{want: "outside", entries: []string{"lib/../../a.js", ""}},
		{want: "outside", entries: []string{`..\a.js`, ""}},
		{want: "outside", entries: []string{"/etc/a", ""}},
		{want: "outside", entries: []string{`C:\a.js`, ""}},
		{want: "control character", entries: []string{"a\x00.js", ""}},
		{want: "longer than the limit", entries: []string{strings.Repeat("a/", 30_000) + "a", ""}},
		{want: "deeper than the limit", entries: []string{strings.Repeat("a/", maxPathDepth) + "a", ""}},
		{want: "files and folders", entries: manyFolders},
		{want: "times their packed size", entries: []string{"a.js", strings.Repeat("a;", 1<<20)}},
	} {
		_, err := Zip(writeZip(t, test.entries))
		if err == nil || !strings.Contains(err.Error(), test.want) || len(err.Error()) > 200 {
			t.Errorf("got %.300v, want %s", err, test.want)
		}
	}
}

func TestZipAcceptsWhatOtherToolsWrite(t *testing.T) {
	tree, err := Zip(writeZip(t, []string{"/", "", "./", "", "lib/", "", "lib/a.js", "1", "./lib/a.js", "1"}))
	if err != nil {
		t.Fatal(err)
	}
	files, errs := tree.Walk(".", func(string, bool) bool { return false })
	if len(errs) > 0 || len(files) != 1 || files[0].Path != "lib/a.js" {
		t.Errorf("got %v and %v", files, errs)
	}
}
