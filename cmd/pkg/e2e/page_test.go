//go:build e2e

package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"reflect"
	"testing"
)

func pageFile(t *testing.T, name string) string {
	t.Helper()
	return readText(t, repoRoot, "sandbox", "internal", "page", "testdata", name)
}

func expectPageAnswers(t *testing.T, answers string) {
	t.Helper()
	var got, want map[string]any
	if err := json.Unmarshal([]byte(pageFile(t, "answers.json")), &want); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(answers), &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the answers are not those of answers.json:\n%s", answers)
	}
}

func TestPageProbesInChromium(t *testing.T) {
	routes := http.NewServeMux()
	for path, body := range map[string]string{"/shop/list": pageFile(t, "page.html"), "/data.json": `{"n":1}`} {
		routes.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) { _, _ = fmt.Fprint(w, body) })
	}
	site := httptest.NewServer(routes)
	defer site.Close()
	expectPageAnswers(t, newBrowser(t).open(site.URL+"/shop/list?q=1").eval(pageFile(t, "probes.js")))
}

func TestPageProbesInPkgRun(t *testing.T) {
	dir := writeFiles(t, t.TempDir(), map[string]string{
		"extension.json": `{"name": "probes", "platform": "web", "version": "1.0.0", "displayName": "Probes",
			"description": "Asks the page.", "author": {"name": "Example Co"}, "viewBasePath": "view/",
			"actions": [{"name": "ask", "displayName": "Ask", "libPath": "ask.js", "schema": {}}]}`,
		"ask.js":    "module.exports = () => (\n" + pageFile(t, "probes.js") + ");",
		"page.html": pageFile(t, "page.html"),
	})
	// One probe throws on purpose, so the run as a whole fails.
	ran := runProgram(t, dir, pkgBinary, "run", "actions/ask", "--format", "json", "--page", "page.html",
		"--url", "http://localhost/shop/list?q=1",
		"--responses", `[{"url": "/data.json", "body": "{\"n\":1}"}, {"url": "/absent", "status": 404}]`)
	var report struct{ Result json.RawMessage }
	if err := json.Unmarshal([]byte(ran.stdout), &report); err != nil {
		t.Fatal(err, ran.stderr)
	}
	expectPageAnswers(t, string(report.Result))
}
