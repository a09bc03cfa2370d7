//go:build e2e

package e2e

import (
	"archive/zip"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"testing"
)

const adobePackager = "@adobe/reactor-packager/tasks/index.js"

// unzip returns the contents of a zip's files by path.
func unzip(tb testing.TB, path string) map[string]string {
	tb.Helper()
	archive, err := zip.OpenReader(path)
	if err != nil {
		tb.Fatal(err)
	}
	defer archive.Close()
	files := map[string]string{}
	for _, file := range archive.File {
		if file.FileInfo().IsDir() {
			continue
		}
		data, err := fs.ReadFile(archive, file.Name)
		if err != nil {
			tb.Fatal(err)
		}
		files[file.Name] = string(data)
	}
	return files
}

func onlyZip(tb testing.TB, dir string) string {
	tb.Helper()
	found, err := filepath.Glob(filepath.Join(dir, "*.zip"))
	if err != nil || len(found) != 1 {
		tb.Fatalf("want one zip, got %q, %v", found, err)
	}
	return found[0]
}

func TestBuildShipsWhatAdobesPackagerShips(t *testing.T) {
	for _, source := range []string{
		npmPath(t, "@adobe/reactor-extension-core-edge"),
		filepath.Join(repoRoot, "testdata", "tags-web"),
		filepath.Join(repoRoot, "testdata", "tags-edge"),
	} {
		t.Run(filepath.Base(source), func(t *testing.T) {
			ourDir, adobeDir := copyFolder(t, source), copyFolder(t, source)
			mustPkg(t, ourDir, "build")
			mustNode(t, adobeDir, npmPath(t, adobePackager))
			ourZip, adobeZip := onlyZip(t, ourDir), onlyZip(t, adobeDir)
			if filepath.Base(ourZip) != filepath.Base(adobeZip) {
				t.Errorf("pkg wrote %s, Adobe's packager %s", ourZip, adobeZip)
			}
			if ours, adobes := unzip(t, ourZip), unzip(t, adobeZip); len(ours) < 3 || !maps.Equal(ours, adobes) {
				t.Errorf("names or contents differ\n  pkg: %q\nAdobe: %q", slices.Sorted(maps.Keys(ours)), slices.Sorted(maps.Keys(adobes)))
			}
		})
	}
}
