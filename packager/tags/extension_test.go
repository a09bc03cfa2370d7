package tags

import (
	"maps"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"extpkg/packager/archive"
	"extpkg/packager/filetree"
)

const validManifest = `{"name": "demo", "platform": "web", "version": "1.0.0", "displayName": "Café", "description": "A demo.",
"author": {"name": "Example Co"}, "viewBasePath": "dist/", "iconPath": "./dist/icon.svg", "hostedLibFiles": ["vendor/w.js"],
"configuration": {"viewPath": "form.html?a#b", "schema": {}},
"actions": [{"name": "show", "displayName": "Show", "libPath": "lib/show.js", "viewPath": "form.html", "schema": {}}]}`

// loadWith lays changes over a valid extension; "" removes a file.
func loadWith(t *testing.T, changes map[string]string) *Extension {
	t.Helper()
	texts := map[string]string{
		"extension.json": validManifest, "lib/show.js": "module.exports = () => {};", "vendor/w.js": "window.w = 1;",
		"dist/icon.svg": `<svg viewBox="0 0 9 9"/>`, "dist/form.html": `<script src="` + bridgeURL + `"></script>`,
	}
	maps.Copy(texts, changes)
	files, dir := fstest.MapFS{}, t.TempDir()
	for name, text := range texts {
		if text != "" {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
	}
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	tree, err := filetree.Folder(dir)
	if err != nil {
		t.Fatal(err)
	}
	return Load(tree)
}

func TestEachProblemInTheFilesIsReportedOnce(t *testing.T) {
	edited := func(old, new string) string { return strings.Replace(validManifest, old, new, 1) }
	for want, changes := range map[string]map[string]string{
		"":                     nil,
		"json-encoding":        {"extension.json": edited("é", "\xe9")},
		"file-missing":         {"vendor/w.js": ""},
		"file-letter-case":     {"extension.json": edited("lib/show", "Lib/show")},
		"file-outside":         {"extension.json": edited("lib/show", "../show")},
		"build-output-missing": {"dist/icon.svg": "", "dist/form.html": "", "lib/show.js": "require('../dist/a'); require('../dist/b');"},
		"icon-not-svg":         {"dist/icon.svg": "\x89PNG"},
		"icon-not-square":      {"dist/icon.svg": `<svg width="90px" height="30px"/>`},
		"syntax-too-new":       {"vendor/w.js": "class W { static {} }"},
		"view-no-bridge":       {"dist/form.html": "<input>"},
		"view-node-modules":    {"dist/node_modules/a/index.js": "1"},
	} {
		var got []string
		for _, d := range loadWith(t, changes).Check() {
			got = append(got, string(d.Code))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %v, want %q", got, want)
		}
	}
}

func TestEachFileShipsOnceAndTheManifestAsUTF8(t *testing.T) {
	utf16 := "\xff\xfe"
	for _, r := range validManifest {
		utf16 += string([]byte{byte(r), 0})
	}
	plans, found := loadWith(t, map[string]string{"extension.json": utf16}).Pack(archive.Options{})
	if len(found) > 0 || len(plans[0].Files) != 5 {
		t.Fatalf("got %v and %v", found, plans)
	}
	if shipped, err := plans[0].Files[2].Read(); err != nil || string(shipped) != validManifest {
		t.Errorf("got %q, %v", shipped, err)
	}
}
