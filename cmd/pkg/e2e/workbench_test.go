//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// pressButton clicks the last button with that text or label, which is the one in an open dialog.
func pressButton(f frame, label string) {
	find := fmt.Sprintf("[...document.querySelectorAll('button:enabled')].findLast((b) => [b.textContent, b.ariaLabel].includes(%q))", label)
	f.waitFor(find)
	f.eval("void " + find + ".click()")
}

func readText(tb testing.TB, parts ...string) string {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(parts...))
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func TestWorkbenchFromViewToFiringRule(t *testing.T) {
	dir, b := copyExample(t, "tags-web"), newBrowser(t)
	top, view := b.open(startServe(t, dir)+"/#/actions/show"), b.frame("show.html")
	top.waitFor("document.querySelector('.side .code')")
	view.fill("#message", "Welcome to ")
	view.click("[data-dialog=dataElement]")
	pressButton(top, "Select")
	top.waitForText("Welcome to %campaign%")
	view.click("[data-dialog=code]")
	top.fill("dialog textarea", "console.log('Dismissed:', message);")
	b.screenshot("code-dialog")
	pressButton(top, "Save")
	top.waitForText("function (message) {")
	pressButton(top, "Round trip")
	top.waitForText("survive saving")
	pressButton(top, "Run")
	top.waitFor("document.querySelector('.moment')?.parentElement.innerText.includes('result')")
	b.screenshot("workbench")

	// An edit reloads the view, and the settings survive.
	edited := strings.Replace(readText(t, dir, "src/view/show.html"), "Plain text.", "Freshly edited.", 1)
	writeFiles(t, dir, map[string]string{"src/view/show.html": edited})
	view.waitForText("Freshly edited.")
	view.waitFor("document.querySelector('#message').value === 'Welcome to %campaign%'")

	top.click("a[href='#/property']")
	pressButton(top, "Add rule")
	pressButton(top, "Add to events")
	top.fill("dialog select", "sandbox/pageTop.js")
	top.waitForText("has no view")
	pressButton(top, "Keep")
	top.waitFor("!document.querySelector('dialog')")
	pressButton(top, "Add to actions")
	view.waitForText("Freshly edited.")
	top.waitFor("document.querySelector('dialog .view[data-ready]')")
	view.fill("#message", "From the new rule")
	b.screenshot("component-dialog")
	pressButton(top, "Keep")
	top.waitFor("!document.querySelector('dialog')")
	b.screenshot("property")
	pressButton(top, "Save")
	top.waitForText(".sandbox/property.json")

	top.click("a[href='#/library']")
	top.waitForText(`"Rule 3" fired`)
	b.frame("libSandbox.html").waitFor("document.documentElement.innerText.includes('From the new rule')")

	manifest := readText(t, dir, "extension.json")
	writeFiles(t, dir, map[string]string{"extension.json": manifest + ","})
	top.waitForText("json-syntax")
	b.screenshot("library")
	writeFiles(t, dir, map[string]string{"extension.json": manifest})
	top.waitForText("No problems")
}

func TestWorkbenchNeverOverwritesAnEditOnDisk(t *testing.T) {
	dir := copyExample(t, "tags-web")
	top := newBrowser(t).open(startServe(t, dir) + "/#/property")
	pressButton(top, "Add rule")
	const onDisk = `{"rules": [{"name": "Typed in an editor"}]}`
	writeFiles(t, dir, map[string]string{".sandbox/property.json": onDisk})
	pressButton(top, "Save")
	pressButton(top, "Load the file")
	top.waitFor("document.querySelector('.rule input').value === 'Typed in an editor'")
	if got := readText(t, dir, ".sandbox/property.json"); got != onDisk {
		t.Errorf("the file became %s", got)
	}
}

func TestEdgeTesterShowsEachRulesOutcome(t *testing.T) {
	top := newBrowser(t).open(startServe(t, copyExample(t, "tags-edge")) + "/#/library")
	pressButton(top, "Send")
	top.waitForText("was not met")
	top.fill("textarea", `{"xdm": {"eventType": "commerce.purchases"}}`)
	pressButton(top, "Send")
	top.waitForText("POST https://collect.example.com/events")
	top.waitForText("fired")
}

func TestHostSpeaksWithAdobesLoaderAndChild(t *testing.T) {
	const register = `<script>extensionBridge.register({init(info) { window.info = info; }, validate: () => true,
		getSettings: () => ({message: 'org ' + info.company.tenantId})});</script>`
	loader := readText(t, referee(t, "@adobe/reactor-bridge/dist/extensionbridge.min.js"))
	child := readText(t, referee(t, "@adobe/reactor-bridge/dist/extensionbridge-child.js"))
	for name, bridge := range map[string]string{
		"their loader and our child": loader,
		"their child":                "window.extensionBridge = {_callQueue: [], register(...args) { this._callQueue.push({methodName: 'register', args, resolve() {}, reject() {}}); }};\n" + child,
	} {
		t.Run(name, func(t *testing.T) {
			dir := writeFiles(t, copyExample(t, "tags-web"), map[string]string{
				"src/view/show.html": `<!doctype html><body><script src="extensionbridge.js"></script>` + register, "src/view/extensionbridge.js": bridge,
			})
			top := newBrowser(t).open(startServe(t, dir) + "/#/actions/show")
			top.waitForText("org example")
			pressButton(top, "Validate")
			top.waitForText("accepts these settings")
		})
	}
}

func TestASilentViewIsExplained(t *testing.T) {
	dir := writeFiles(t, copyExample(t, "tags-web"), map[string]string{"src/view/form.js": "\nmissing();"})
	top := newBrowser(t).open(startServe(t, dir) + "/#/actions/show")
	top.waitForText("missing is not defined (form.js:2)")
	top.waitForText("has not called extensionBridge.register()")
}

func TestRegexTesterAndTheCallbackForm(t *testing.T) {
	b := newBrowser(t)
	top, view := b.open(startServe(t, copyExample(t, "tags-web"))+"/#/conditions/path-matches"), b.frame("pathMatches")
	top.waitFor("document.querySelector('.view[data-ready]')")
	view.eval("void extensionBridge.openRegexTester((pattern) => window.chosen = pattern, {pattern: '^/sh(op)'})")
	top.fill("dialog label:nth-of-type(2) input", "/shop")
	top.waitForText(`Matches "/shop", "op"`)
	pressButton(top, "Use pattern")
	view.waitFor("window.chosen === '^/sh(op)'")
}
