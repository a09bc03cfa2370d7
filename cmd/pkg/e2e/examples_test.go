//go:build e2e

package e2e

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

func TestTheWebExamplesViewsKeepSettingsAndUseDialogs(t *testing.T) {
	server := httptest.NewServer(http.FileServer(http.Dir(filepath.Join(repoRoot, "testdata/tags-web/src/view"))))
	t.Cleanup(server.Close)
	b := newBrowser(t)
	if _, err := chromedp.Call(b.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: `
		window.extensionBridge = {
			register(view) { window.view = view; },
			openCodeEditor: async () => 'edited()', openRegexTester: async () => '^/b', openDataElementSelector: async () => '%x%',
		};`}); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ view, saved, afterDialogs string }{
		{"scrollDepth", `{"percent":75}`, `{"percent":75}`},
		{"pathMatches", `{"pattern":"^/a"}`, `{"pattern":"^/b"}`},
		{"show", `{"message":"Hi "}`, `{"message":"Hi %x%","onDismiss":"edited()"}`},
	} {
		form := b.open(server.URL + "/" + c.view + ".html")
		if got := form.eval("view.init({settings: " + c.saved + "}), view.validate() && view.getSettings()"); got != c.saved {
			t.Errorf("%s: saved %s, got back %s", c.view, c.saved, got)
		}
		form.eval("document.querySelectorAll('button').forEach((button) => button.click())")
		form.waitFor("JSON.stringify(view.getSettings()) === '" + c.afterDialogs + "'")
		b.screenshot("example-" + c.view)
	}
}

func TestTheExamplesPassTheirOwnChecks(t *testing.T) {
	for _, name := range []string{"tags-web", "tags-edge"} {
		dir := copyExample(t, name)
		mustPkg(t, dir, "check", "--strict")
		mustPkg(t, dir, "test")
	}
}
