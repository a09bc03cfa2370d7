package modules

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dop251/goja"
	"github.com/evanw/esbuild/pkg/api"
)

// engine loads modules by the rules of Adobe's: it adds ".js", caches a module only once that has loaded, runs every
// module at start-up, and on the web unwraps default exports.
const engine = `
var cache = {};
function load(path) {
  if (path in cache) return cache[path];
  var module = { exports: {} };
  scripts[path].call(module.exports, module, module.exports, function (id) {
    if (id[0] !== ".") throw new Error("Cannot resolve module " + id);
    var parts = path.split("/").slice(0, -1);
    (id.endsWith(".js") ? id : id + ".js").split("/").forEach(function (part) {
      if (part === "..") parts.pop();
      else if (part !== ".") parts.push(part);
    });
    return load(parts.join("/"));
  }, "the turbine");
  var all = module.exports;
  return cache[path] = unwraps && all && all.__esModule && Object.hasOwn(all, "default") ? all.default : all;
}
Object.keys(scripts).forEach(load);
`

// outOf runs a script and returns what it leaves in globalThis.out, as JSON.
func outOf(t *testing.T, script string) string {
	t.Helper()
	vm := goja.New()
	vm.SetMaxCallStackSize(200)
	if _, err := vm.RunString(script); err != nil {
		t.Fatalf("%v in\n%s", err, script)
	}
	out, err := vm.RunString("JSON.stringify(out)")
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// libraryOf lists the modules in reverse, since no order may matter.
func libraryOf(modules []*Module, unwraps bool) string {
	var script strings.Builder
	fmt.Fprintf(&script, "var unwraps = %t, scripts = {\n", unwraps)
	for _, module := range slices.Backward(modules) {
		fmt.Fprintf(&script, "%q: function (%s) {\n%s\n},\n", module.Path, strings.Join(Parameters(), ", "), module.Content)
	}
	return script.String() + "};" + engine
}

func bundleOf(t *testing.T, entry string) string {
	t.Helper()
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{entry},
		Bundle:      true,
		Define:      map[string]string{"process.env.NODE_ENV": `"production"`},
	})
	if len(result.Errors) > 0 {
		t.Fatal(result.Errors)
	}
	return string(result.OutputFiles[0].Contents)
}

const babelled = `Object.defineProperty(exports, "__esModule", { value: true });
exports.default = "main"; exports.other = "other";`

func TestShippedCodeGivesABundlersAnswer(t *testing.T) {
	for name, files := range map[string]map[string]string{
		"__esModule in a package": {
			"lib/a.js":                "out = [require('p'), require('p/helper')(), require('p/helper').default()];",
			"node_modules/p/index.js": babelled,
			"node_modules/p/helper.js": "module.exports = () => 1, module.exports.__esModule = true, " +
				"module.exports.default = module.exports;",
		},
		"__esModule in the author's file": {
			"lib/a.js": "import main, { other } from './b'; globalThis.out = [main, other];",
			"lib/b.js": babelled,
		},
		"browser map": {
			"lib/a.js":                    "out = require('p');",
			"node_modules/p/package.json": `{"browser": {"./node.js": "./web.js", "./off.js": false, "fs": false, "os": "q"}}`,
			"node_modules/p/index.js":     "module.exports = [require('./node'), require('./off'), require('fs'), require('os')];",
			"node_modules/p/node.js":      "throw 'node';",
			"node_modules/p/off.js":       "throw 'off';",
			"node_modules/p/web.js":       "module.exports = 'web';",
			"node_modules/q/index.js":     "module.exports = 'q';",
		},
		"export conditions": {
			"lib/a.js":                    "import how from 'p'; globalThis.out = [how, require('p')];",
			"node_modules/p/package.json": `{"exports": {"node": "./no.js", "import": "./i.mjs", "require": "./r.cjs"}, "imports": {"#r": "./r.json"}}`,
			"node_modules/p/i.mjs":        "export default 'import';",
			"node_modules/p/r.cjs":        "module.exports = require('#r');",
			"node_modules/p/r.json":       `"require"`,
		},
		"one copy for an import and a later require": {
			"lib/a.js":                    "import { state } from 'p'; import q from 'q'; globalThis.out = state === q;",
			"node_modules/p/package.json": `{"main": "c.js", "module": "m.js"}`,
			"node_modules/p/c.js":         "exports.state = {};",
			"node_modules/p/m.js":         "export const state = {};",
			"node_modules/q/index.js":     "module.exports = require('p').state;",
		},
		"two versions": {
			"lib/a.js":                   "out = [require('v'), require('q')];",
			"node_modules/v/index.js":    "module.exports = 2;",
			"../node_modules/v/index.js": "module.exports = 1;",
			"../node_modules/q/index.js": "module.exports = require('v');",
		},
		"pnpm and a workspace": {
			"lib/a.js":          "out = [require('@s/p'), require('common')];",
			"node_modules/@s/p": "-> .pnpm/@s+p@1(x)/node_modules/@s/p",
			"node_modules/.pnpm/@s+p@1(x)/node_modules/@s/p/index.js": "module.exports = require('q');",
			"node_modules/.pnpm/@s+p@1(x)/node_modules/q/index.js":    "module.exports = 'q';",
			"../node_modules/common":                                  "-> ../common",
			"../common/package.json":                                  `{"name": "common", "main": "src/main.ts"}`,
			"../common/src/main.ts":                                   "export { n } from './a b';",
			"../common/src/a b.ts":                                    "export const n: number = 1;",
		},
		"an alias for the author's own file": {
			"tsconfig.json": `{"compilerOptions": {"paths": {"@/*": ["./lib/*"]}}}`,
			"lib/a.js":      "out = require('@/b') === require('./b');",
			"lib/b.js":      "",
		},
		"cycles in a package": {
			"lib/a.js":                "out = require('p').run();",
			"node_modules/p/index.js": "exports.n = 1; exports.run = require('./b.mjs').run;",
			"node_modules/p/b.mjs":    "import { c } from './c.mjs'; export function run() { return c(); } export const b = 2;",
			"node_modules/p/c.mjs":    "import { b } from './b.mjs'; import p from './index.js'; export const c = () => b + p.n;",
		},
		"a package runs only what it asks for": {
			"lib/a.js": "globalThis.out = []; require('p');",
			"node_modules/p/index.js": "if (!out) require('./polyfill'); try { require('gone'); } catch { out.push(1); }\n" +
				"if (process.env.NODE_ENV !== 'production') require('./gone');",
			"node_modules/p/polyfill.js": "out.push('polyfill');",
		},
		"Node's default import": {
			"lib/a.js":                 "import * as all from 'p/all.mjs'; import main from 'p'; globalThis.out = [all, main];",
			"node_modules/p/index.js":  babelled,
			"node_modules/p/all.mjs":   "import cjs from './index.js'; export const other = cjs.other; export default 1;",
			"node_modules/p/unused.js": "throw 1;",
		},
		"names of the wrapper": {
			"lib/a.js": "import b from './b'; const { turbine } = { turbine: 1 }, module = 2, exports = 3;\n" +
				"function require() { return 4; } globalThis.out = [b, turbine, module, exports, require()];",
			"lib/b.ts": "var turbine: number; export default typeof turbine;",
		},
		"an entry's named exports": {
			"lib/a.js":     "import main, { name, length, apply } from './entry'; globalThis.out = [main(), name, length, apply];",
			"lib/entry.js": "export const name = 'cart', length = 5, apply = 6; export default () => 7;",
		},
		"JSON, folders and import()": {
			"lib/a.js": "import('./b/').then((b) => { out = [b.default, require('./c.json'), require('./c')]; });\n" +
				"import('p').then((p) => out.push(p));",
			"lib/b/index.js":          "module.exports = 1;",
			"lib/b.js":                "throw 'not the folder';",
			"lib/c.json":              `{"c": 2}`,
			"node_modules/p/index.js": babelled,
		},
	} {
		t.Run(name, func(t *testing.T) {
			tree := writeTree(t, files)
			options := Options{Entries: []string{"lib/a.js"}}
			if files["lib/entry.js"] != "" {
				options.Entries = append(options.Entries, "lib/entry.js")
			}
			graph, found := Load(tree, options)
			if len(found) > 0 {
				t.Fatal(found)
			}
			want := outOf(t, bundleOf(t, filepath.Join(tree.Dir(), "lib/a.js")))
			for _, unwraps := range []bool{true, false} {
				if got := outOf(t, libraryOf(graph.Closure("lib/a.js"), unwraps)); got != want {
					t.Errorf("where unwrapping is %t: got %s, want %s", unwraps, got, want)
				}
			}
			for _, module := range graph.All() {
				if !isPlainPath(module.Path) {
					t.Errorf("Adobe's packager cannot follow a require of %s", module.Path)
				}
			}
		})
	}
}

func TestCompilingKeepsTheMeaning(t *testing.T) {
	const probe = "(function () { return typeof this; })()"
	for _, test := range []struct {
		want  string
		files map[string]string
	}{
		{want: `["undefined","undefined","object","undefined"]`, files: map[string]string{
			"lib/a.js":                "import p from 'p'; import b from './b'; import c from './c'; globalThis.out = [" + probe + ", p, b, c];",
			"node_modules/p/index.js": "export default " + probe,
			"lib/b.js":                "require('p'); module.exports = " + probe,
			"lib/c.js":                "'use strict'; require('p'); module.exports = " + probe,
		}},
		{want: `"the turbine"`, files: map[string]string{"lib/a.ts": "globalThis.out = turbine; export {};"}},
		{want: `["cart",5,1]`, files: map[string]string{
			"lib/a.js": "export const name = 'cart', length = 5, call = 0; export default () => 1;\n" +
				"Promise.resolve().then(() => { const a = require('./a'); globalThis.out = [a.name, a.length, a.call()]; });",
		}},
	} {
		graph, found := load(t, test.files)
		if got := outOf(t, libraryOf(graph.All(), true)); got != test.want || len(found) > 0 {
			t.Errorf("got %s and %v, want %s", got, found, test.want)
		}
	}
}
