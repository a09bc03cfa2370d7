package webpage

import (
	"fmt"
	"path"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding/unicode"

	"extpkg/packager/filetree"
)

type texts map[string]string

func (files texts) fs() fstest.MapFS {
	mapped := fstest.MapFS{}
	for name, text := range files {
		mapped[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return mapped
}

func loadViews(tree *filetree.Tree, pages ...string) *Site {
	hidden := func(name string, _ bool) bool { return strings.HasPrefix(path.Base(name), ".") }
	return Load(Request{Tree: tree, Folder: "view", Pages: pages, Skip: hidden})
}

func places(site *Site) string {
	var lines []string
	for _, d := range site.Diagnostics {
		lines = append(lines, fmt.Sprintf("%s:%d:%d %s", path.Base(d.File), d.Line, d.Column, strings.TrimPrefix(string(d.Code), "page-")))
	}
	return strings.Join(lines, ", ")
}

func TestFindingsInAPage(t *testing.T) {
	files := texts{
		"outside.js": "", "view/.hidden.js": "", "view/img/a b.png": "", "view/bad.js": "\nvar = 1", "view/bad.min.js": "var = 1",
		"view/css/a.css": "/* url(no.png) */ @import 'b.css';", "view/css/b.css": "@import url(a.css);\na { top: url( 'gone.png' ) }",
		"view/module.js": "import './module.js';\nexport * from './gone.js';",
	}
	for page, want := range map[string]string{
		`<img src="img/a%20b.png?v=1#x"><img src="data:,x"><img src="//example.com/a"><img src="{{a}}"><img src="">`: "",
		`<!-- <img src=no.png> --><template><template></template><img src=no.png><script>)</script></template>`:      "",
		`<script type="application/json">{"a": 1}</script><script type="text/babel"><a/></script>`:                   "",
		`<script src="bad.min.js"></script><a href="no.html"></a><link rel=canonical href=no.html>`:                  "",
		`<base href="img/"><img src="a b.png">`:                                   "",
		`<base href="https://example.com/"><img src="no.png"><img src="/no.png">`: "",
		`<script type=importmap>{"imports": {"lit/": "https://example.com/"}}</script>` +
			`<script type=module>import "lit/a.js"</script>`: "",
		`<img src="IMG/a b.png">`:                                    "a.html:1:11 asset-case",
		`<img srcset="data:a,b 1x, img/a%20b.png, gone.png 2x">`:     "a.html:1:42 asset-missing",
		`<p style="top: url(gone.png)">`:                             "a.html:1:16 asset-missing",
		"<style>\n@import 'gone.css';</style>":                       "a.html:2:9 asset-missing",
		`<link rel="stylesheet" href="css/a.css">`:                   "b.css:2:10 asset-missing",
		`<script src="../outside.js"></script>`:                      "a.html:1:14 asset-outside",
		`<script src=".hidden.js"></script>`:                         "a.html:1:14 asset-outside",
		`<script src="/bad.js"></script>`:                            "a.html:1:14 asset-outside",
		`<script src="bad.js"></script><script src=bad.js></script>`: "bad.js:2:5 syntax",
		"<p>é</p>\r\n<script>\r\nlet a = );</script>":                "a.html:3:9 syntax",
		`<script type="module" src="module.js"></script>`:            "module.js:2:16 asset-missing",
		`<script src="module.js"></script>`:                          "module.js:1:9 syntax, module.js:2:16 asset-missing",
	} {
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, saved := range []string{page, "\ufeff" + page, utf16} {
			files["view/a.html"] = saved
			if got := places(loadViews(filetree.New(files.fs()), "view/a.html")); got != want {
				t.Errorf("%q: got %q, want %q", saved, got, want)
			}
		}
	}
}

func TestAPageKnowsItsScripts(t *testing.T) {
	files := texts{"view/a.js": "local()", "view/a.html": `<script src="https://example.com/far.js"></script>` +
		`<script src="a.js"></script><script>inline()</script><!-- <script>hidden()</script> -->`}
	page := loadViews(filetree.New(files.fs()), "view/a.html").Pages["view/a.html"]
	for word, want := range map[string]bool{"far.js": true, "a.js": true, "local()": true, "inline()": true, "hidden": false} {
		if page.Mentions(word) != want || len(page.Scripts) != 3 {
			t.Errorf("%s: want %v among %d scripts", word, want, len(page.Scripts))
		}
	}
}

func FuzzScanHTML(f *testing.F) {
	f.Add(`<img srcset="a 1x,b" style="top:url(&quot;a&quot;)"><style>@import "a"</style><script>a</script>`)
	f.Fuzz(func(t *testing.T, text string) {
		end := 0
		for _, tag := range scanHTML(text).scripts {
			if tag.start < end || tag.textStart > tag.textEnd || tag.textEnd > tag.end || tag.end > len(text) {
				t.Fatalf("misplaced script: %+v", tag)
			}
			end = tag.end
		}
	})
}
