package modules

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
)

func load(t *testing.T, files map[string]string) (*Graph, diagnostic.List) {
	t.Helper()
	sources, dir := fstest.MapFS{}, t.TempDir()
	for name, text := range files {
		sources[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(dir, sources); err != nil {
		t.Fatal(err)
	}
	tree, err := filetree.Folder(dir)
	if err != nil {
		t.Fatal(err)
	}
	entry, _ := FindSource(tree, "lib/a.js")
	return Load(tree, Options{Entries: []string{entry.Path}, HostedFiles: []string{"vendor/widget.js"}})
}

func TestFindings(t *testing.T) {
	for source, want := range map[string]string{
		"// require('./gone')\nvar s = \"require('./gone')\", q = /'/; return;": "",
		"require('@adobe/reactor-cookie'); exports.f = () => require('./b');":   "",
		"(function (require) { require('./gone'); })();":                        "",
		"turbine.getHostedLibFileUrl('widget.js');":                             "",
		"(function () { require('./b'); }).call(this);":                         "error require-cycle",
		"require(`./B`);":                                  "error require-missing",
		"require('left-pad');":                             "error require-unknown",
		"if (window.amd) require('left-pad');":             "warning require-unknown",
		"require('./' + name);":                            "warning require-computed",
		"turbine.getHostedLibFileUrl('vendor/widget.js');": "warning hosted-file-undeclared",
		"class A { n = 1; }":                               "warning syntax-too-new",
		"var n = 1_000;":                                   "warning syntax-too-new",
		"}); (function () {":                               "error module-syntax",
		"const turbine = 1;":                               "error module-syntax",
		"module.export = () => 1;":                         "warning export-lost",
		"exports = () => 1;":                               "warning export-lost",
		"exports = module.exports = () => 1;":              "",
		"await 1;":                                         "error module-syntax",
		strings.Repeat("(", 50_000):                        "error module-syntax",
	} {
		_, found := load(t, map[string]string{"lib/a.js": source, "lib/b.js": "require('./a');"})
		var got []string
		for _, d := range found {
			got = append(got, string(d.Severity)+" "+string(d.Code))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%.60s: got %v, want %s", source, found, want)
		}
	}
}

func TestOnlyWhatTheRuntimeCannotLoadIsCompiled(t *testing.T) {
	graph, found := load(t, map[string]string{
		"lib/a.ts":      "/*! licence */\nimport './plain';\nimport './uses';\nexport default (n: number) => n;",
		"lib/plain.js":  "\xef\xbb\xbfexports.a = 1;\r\n",
		"lib/uses.js":   "require('./data.json'); require('./folder'); require('twice');",
		"lib/data.json": `{"a": 1}`, "lib/folder/index.js": "export const n = 1;",
		"node_modules/twice/package.json": `{"main": "x.js"}`, "node_modules/twice/x.js": "module.exports = 2;",
	})
	if len(found) > 0 || len(graph.Closure("lib/a.js")) != 6 {
		t.Fatalf("got %v and %d modules", found, len(graph.All()))
	}
	for path, want := range map[string]string{
		"lib/a.js":         "/*! licence */",
		"lib/plain.js":     "\xef\xbb\xbfexports.a = 1;\r\n",
		"lib/uses.js":      `require("./data.json.js"); require("./folder/index.js"); require("../node_modules/twice/x.js")();`,
		"lib/data.json.js": `"a": 1`,
	} {
		if got := string(graph.Module(path).Content); !strings.Contains(got, want) {
			t.Errorf("%s is %q", path, got)
		}
	}
}

func TestFindingsPointIntoTheSource(t *testing.T) {
	_, found := load(t, map[string]string{"lib/a.ts": "type N = number;\n\nimport gone from './gone';\nexport default gone;"})
	if len(found) != 1 || found[0].File != "lib/a.ts" || found[0].Line != 3 {
		t.Errorf("got %v", found)
	}
}
