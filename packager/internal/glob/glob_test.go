package glob

import (
	"strings"
	"testing"
	"testing/fstest"

	"extpkg/packager/filetree"
)

func TestFiles(t *testing.T) {
	tree := filetree.New(fstest.MapFS{
		"package.json": {}, ".env": {}, ".babelrc": {}, ".git/config": {}, "node_modules/a/package.json": {},
		"scripts/build.js": {}, "scripts/deep/data.json": {}, "scripts/.secret": {},
	})
	for pattern, want := range map[string]string{
		"package.json":            "package.json",
		"./scripts/":              "scripts/build.js scripts/deep/data.json",
		"scripts/*.js":            "scripts/build.js",
		"**/*.json":               "package.json scripts/deep/data.json",
		".":                       "package.json scripts/build.js scripts/deep/data.json",
		"{.babelrc,package.json}": ".babelrc package.json",
		"node_modules/a":          "node_modules/a/package.json",
		"*.csv":                   "include-no-match",
	} {
		set, err := Parse([]string{pattern})
		if err != nil {
			t.Fatal(err)
		}
		files, found := set.Files(tree, ".")
		var got []string
		for _, file := range files {
			got = append(got, file.Path)
			if !set.Match(file.Path) {
				t.Errorf("%s: Match refuses %s", pattern, file.Path)
			}
		}
		for _, d := range found {
			got = append(got, string(d.Code))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", pattern, got, want)
		}
	}
}

func TestParseRefusesBadPatterns(t *testing.T) {
	for _, pattern := range []string{"", "[a", "../a", "a/../..", "/etc/*"} {
		if _, err := Parse([]string{pattern}); err == nil {
			t.Errorf("%q was accepted", pattern)
		}
	}
}
