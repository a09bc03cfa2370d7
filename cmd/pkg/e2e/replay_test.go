//go:build e2e

package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// replayedExtension has the kinds of type that most of a customer's library uses.
var replayedExtension = map[string]string{
	"extension.json": `{
		"name": "shop", "platform": "web", "version": "1.0.0", "displayName": "Shop", "description": "A shop.",
		"author": {"name": "Example"}, "viewBasePath": "view/", "hostedLibFiles": ["widget.js"],
		"events": [
			{"name": "start", "displayName": "Start", "libPath": "start.js", "schema": {}},
			{"name": "dom-event", "displayName": "DOM event", "libPath": "domEvent.js", "schema": {}}],
		"conditions": [{"name": "path", "displayName": "Path", "libPath": "path.js", "schema": {}}],
		"actions": [
			{"name": "send", "displayName": "Send", "libPath": "send.js",
				"schema": {"properties": {"code": {"type": "string"}}},
				"transforms": [{"type": "function", "propertyPath": "code", "parameters": ["data"]}]},
			{"name": "widget", "displayName": "Widget", "libPath": "loadWidget.js", "schema": {}}],
		"dataElements": [{"name": "variable", "displayName": "Variable", "libPath": "variable.js", "schema": {}}]}`,
	"view/index.html": "",
	"widget.js":       `document.title = 'published widget';`,
	"start.js":        `module.exports = function (s, trigger) { trigger(); };`,
	"domEvent.js": `var byType = {};
		module.exports = function (s, trigger) {
			if (!byType[s.type]) {
				byType[s.type] = [];
				document.addEventListener(s.type, function (e) { byType[s.type].forEach(function (test) { test(e); }); });
			}
			byType[s.type].push(function (e) { if (e.target.matches(s.selector)) trigger({ element: e.target }); });
		};`,
	"path.js": `module.exports = function (s) { return new RegExp(s.path.value, 'i').test(location.pathname); };`,
	"send.js": `module.exports = function (s) {
		var data = { item: s.item };
		s.code(data);
		navigator.sendBeacon('/in', JSON.stringify(data));
	};`,
	"loadWidget.js": `module.exports = function () {
		return require('@adobe/reactor-load-script')(turbine.getHostedLibFileUrl('widget.js'));
	};`,
	"variable.js": `module.exports = function (s) {
		return s.path.split('.').reduce(function (at, key) { return at && at[key]; }, window);
	};`,
}

// publishReplayed builds published/launch.js and its minified twin with Adobe's engine, and returns the extension's folder.
func publishReplayed(tb testing.TB, property string) string {
	tb.Helper()
	dir := writeFiles(tb, tb.TempDir(), replayedExtension)
	writeFiles(tb, dir, map[string]string{".sandbox/property.json": property})
	mustPkg(tb, dir, "bundle", "-o", "published", "--minify", "--engine", npmPath(tb, "@adobe/reactor-turbine/dist/engine.js"))
	return dir
}

func TestReplayUnderAdobesEngineWithSequencingAndDynamicCDN(t *testing.T) {
	dir := publishReplayed(t, `{
		"company": {"dynamicCdnEnabled": true, "cdnAllowList": ["cdn.example.com"]},
		"property": {"settings": {"ruleComponentSequencingEnabled": true}},
		"rules": [{"name": "Widget", "events": [{"modulePath": "shop/start.js"}],
			"actions": [{"modulePath": "shop/loadWidget.js", "delayNext": true}]}]}`)
	args := []string{"replay", "published/launch.min.js", "--timeout", patience.String()}
	if output := mustPkg(t, dir, args...); !strings.HasPrefix(output, "no differences; 2 components reached") {
		t.Errorf("unchanged: %s", output)
	}
	writeFiles(t, dir, map[string]string{"loadWidget.js": `module.exports = function () { return new Promise(function () {}); };`})
	ended := runProgram(t, dir, pkgBinary, args...)
	for _, want := range []string{"after:  failed", "A timeout occurred", "before: finishes", "GET https://cdn.example.com/"} {
		if ended.status != 1 || !strings.Contains(ended.stdout, want) {
			t.Errorf("status %d, want 1 and %q in:\n%s%s", ended.status, want, ended.stdout, ended.stderr)
		}
	}
}

func TestTheSwappedLibraryLoadsTheWorkingCopysHostedFileInABrowser(t *testing.T) {
	dir := publishReplayed(t, `{"rules": [{"name": "Widget",
		"events": [{"modulePath": "shop/start.js"}], "actions": [{"modulePath": "shop/loadWidget.js"}]}]}`)
	writeFiles(t, dir, map[string]string{
		"widget.js":       `document.title = 'new widget';`,
		"site/index.html": `<!doctype html><script src="company/property/launch.min.js" async></script>`,
	})
	mustPkg(t, dir, "replay", "published/launch.min.js", "--timeout", patience.String(), "-o", "site/company/property/launch.min.js")
	site := httptest.NewServer(http.FileServer(http.Dir(filepath.Join(dir, "site"))))
	defer site.Close()
	newBrowser(t).open(site.URL).waitFor(`document.title === 'new widget'`)
}

// generatedProperty has the proportions of the largest published library that was measured: for 299 rules, 220 data
// elements, 82 rules that fire on load, 24 click rules, a custom DOM event for each other rule, and 6 KB of code a rule.
func generatedProperty(ruleCount int) string {
	elementCount := ruleCount * 220 / 299
	var elements, rules []string
	for i := range elementCount {
		elements = append(elements,
			fmt.Sprintf(`"Value %d": {"modulePath": "shop/variable.js", "settings": {"path": "digitalData.page.value%d"}}`, i, i))
	}
	for i := range ruleCount {
		event := `{"modulePath": "shop/start.js"}`
		if share := i * 299 / ruleCount; share >= 82 {
			domEvent := fmt.Sprint("custom", i)
			if share < 82+24 {
				domEvent = "click"
			}
			event = fmt.Sprintf(`{"modulePath": "shop/domEvent.js", "settings": {"type": %q, "selector": ".list a#item%d"}}`, domEvent, i)
		}
		var code strings.Builder
		for line := range 59 {
			fmt.Fprintf(&code, "if (data.item !== 'none') { data.field%d = String(data.item).slice(0, %d) + '-%d'; }\n", line, line, i)
		}
		rules = append(rules, fmt.Sprintf(`{"name": "Rule %d", "events": [%s],
			"conditions": [{"modulePath": "shop/path.js", "settings": {"path": {"value": "^/(shop%d/.*)?$", "valueIsRegex": true}}}],
			"actions": [{"modulePath": "shop/send.js", "settings": {"item": "%%Value %d%%", "code": %q}}]}`,
			i, event, i, i%elementCount, code.String()))
	}
	return fmt.Sprintf(`{"dataElements": {%s}, "rules": [%s]}`, strings.Join(elements, ","), strings.Join(rules, ","))
}

// BenchmarkReplay replays generated libraries. 299 rules make 1.8 MB, and must stay within the default limits.
// The CPU time is that of pkg and both its children, where the system adds them up.
func BenchmarkReplay(b *testing.B) {
	for _, ruleCount := range []int{30, 299, 2990} {
		b.Run(fmt.Sprintf("%d-rules", ruleCount), func(b *testing.B) {
			dir := publishReplayed(b, generatedProperty(ruleCount))
			args := []string{"-C", dir, "replay", "published/launch.js"}
			if ruleCount > 299 {
				// goja's code for 18 MB of script nearly fills the default memory.
				args = append(args, "--memory", "2048")
			}
			var cpu time.Duration
			for b.Loop() {
				cmd := exec.Command(pkgBinary, args...)
				if output, err := cmd.CombinedOutput(); err != nil {
					b.Fatalf("%v: %s", err, output)
				}
				cpu += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
			}
			info, err := os.Stat(filepath.Join(dir, "published", "launch.js"))
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(float64(info.Size())/1e6, "MB")
			b.ReportMetric(cpu.Seconds()/float64(b.N), "cpu-s")
		})
	}
}
