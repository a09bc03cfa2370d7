//go:build e2e

package e2e

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"
)

func TestLoadEventsFireInOrderWheneverTheLibraryArrives(t *testing.T) {
	var rules []object
	for _, event := range []string{"windowLoaded", "domReady", "pageTop"} {
		action := object{
			"modulePath": "sandbox/customCodeAction.js",
			"settings":   object{"source": "(window.fired ??= []).push(event.$type);"},
		}
		rules = append(rules, object{
			"events": []object{{"modulePath": "sandbox/" + event + ".js"}}, "actions": []object{action},
		})
	}
	dir := copyExample(t, "tags-web")
	mustPkg(t, dir, "bundle", "--property", writeProperty(t, dir, object{"rules": rules}))
	pages := map[string]string{
		"sync.html":  `<script src="launch.js"></script>`,
		"defer.html": `<script defer src="launch.js"></script>`,
		"late.html": `<script>onload = () => document.head.append(
			Object.assign(document.createElement("script"), { src: "launch.js" }))</script>`,
	}
	site := httptest.NewServer(http.FileServer(http.Dir(writeFiles(t, filepath.Join(dir, "library"), pages))))
	defer site.Close()

	browser := newBrowser(t)
	for name := range pages {
		page := browser.open(site.URL + "/" + name)
		page.waitFor("window.fired?.length >= 3")
		if got := page.eval("fired"); got != `["sandbox.page-top","sandbox.dom-ready","sandbox.window-loaded"]` {
			t.Errorf("%s: got %s", name, got)
		}
	}
}
