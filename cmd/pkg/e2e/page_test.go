//go:build e2e

package e2e

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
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

// evaluateInPkgRun returns, as JSON, the value of a script of the page's test data.
func evaluateInPkgRun(t *testing.T, script string, flags ...string) []byte {
	t.Helper()
	dir := writeFiles(t, t.TempDir(), map[string]string{
		"extension.json": `{"name": "probes", "platform": "web", "version": "1.0.0", "displayName": "Probes",
			"description": "Asks the page.", "author": {"name": "Example Co"}, "viewBasePath": "view/",
			"actions": [{"name": "ask", "displayName": "Ask", "libPath": "ask.js", "schema": {}}]}`,
		"ask.js":    "module.exports = () => (\n" + pageFile(t, script) + ");",
		"page.html": pageFile(t, "page.html"),
	})
	// One probe throws on purpose, so the run as a whole may fail.
	ran := runProgram(t, dir, pkgBinary, append([]string{"run", "actions/ask", "--format", "json"}, flags...)...)
	var report struct{ Result json.RawMessage }
	if err := json.Unmarshal([]byte(ran.stdout), &report); err != nil {
		t.Fatal(err, ran.stderr)
	}
	return report.Result
}

func TestPageProbesInPkgRun(t *testing.T) {
	answers := evaluateInPkgRun(t, "probes.js", "--page", "page.html", "--url", "http://localhost/shop/list?q=1",
		"--responses", `[{"url": "/data.json", "body": "{\"n\":1}"}, {"url": "/absent", "status": 404}]`)
	expectPageAnswers(t, string(answers))
}

func TestEveryLocaleCallIsChromiumsOrALimit(t *testing.T) {
	t.Setenv("TZ", "UTC")
	var ours, chromiums map[string]string
	inChromium := newBrowser(t).open("about:blank").eval(pageFile(t, "locales.js"))
	inPkg := evaluateInPkgRun(t, "locales.js", "--timeout", "2m")
	if err := errors.Join(json.Unmarshal([]byte(inChromium), &chromiums), json.Unmarshal(inPkg, &ours)); err != nil {
		t.Fatal(err)
	}
	var differences []string
	answered := 0
	for call, want := range chromiums {
		switch ours[call] {
		case "SandboxLimitError":
		case want:
			answered++
		default:
			differences = append(differences, fmt.Sprintf("%s: got %q, want %q", call, ours[call], want))
		}
	}
	slices.Sort(differences)
	for _, difference := range differences[:min(len(differences), 20)] {
		t.Error(difference)
	}
	if answered < 7000 {
		t.Errorf("only %d of %d calls were answered", answered, len(chromiums))
	}
}
