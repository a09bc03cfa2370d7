//go:build e2e

package e2e

import (
	"maps"
	"slices"
	"testing"
)

// Adobe's packager finds requires by a regular expression, so what pkg compiles must be plain enough for that.
func TestAdobesPackagerKeepsEveryFileOfAZip(t *testing.T) {
	dir := writeFiles(t, t.TempDir(), map[string]string{
		"extension.json": `{"name": "demo", "platform": "web", "version": "1.0.0", "displayName": "Demo",
			"description": "A demo.", "author": {"name": "Example Co"}, "viewBasePath": "views/", "main": "lib/main.js"}`,
		"views/a.css":         "a {}",
		"lib/main.ts":         "import './my helper'; import data from './data.json'; import('p').then(() => data);",
		"lib/my helper.js":    "var quote = /'/; require( './folder' ); var other = /'/; require('./data.json');",
		"lib/folder/index.js": "export const n = 1;",
		"lib/data.json":       `{"a": 1}`,
		"node_modules/p/index.js": `var glob = /[/*"]/; require("./a+b"); var end = "*/";
			try { require("./optional"); } catch (error) {}
			(function (require) { require("./bundled"); })(String);`,
		"node_modules/p/a+b.js": "exports.n = 1;",
	})
	mustPkg(t, dir, "build", "--strict")
	ours := unzip(t, onlyZip(t, dir))

	unpacked := writeFiles(t, t.TempDir(), ours)
	mustPkg(t, unpacked, "check", "--strict")
	mustNode(t, unpacked, npmPath(t, adobePackager))
	if adobes := unzip(t, onlyZip(t, unpacked)); len(ours) != 8 || !maps.Equal(ours, adobes) {
		t.Errorf("pkg: %q\nAdobe: %q", slices.Sorted(maps.Keys(ours)), slices.Sorted(maps.Keys(adobes)))
	}
}
