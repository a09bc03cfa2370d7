//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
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

// replaceInFile edits one of the extension's files, as its author would.
func replaceInFile(tb testing.TB, dir, name, old, replacement string) {
	tb.Helper()
	text := readText(tb, dir, name)
	if !strings.Contains(text, old) {
		tb.Fatalf("%s does not hold %q", name, old)
	}
	writeFiles(tb, dir, map[string]string{name: strings.Replace(text, old, replacement, 1)})
}

// waitForTextIn waits until an element that the selector finds shows a text.
func waitForTextIn(f frame, selector, text string) {
	f.waitFor(fmt.Sprintf("[...document.querySelectorAll(%q)].some((e) => e.innerText.includes(%q))", selector, text))
}

func waitForBadge(top frame, text string) {
	waitForTextIn(top, ".top button.badge", text)
}

func TestTheFirstScreenShowsSettingsCodeAndARun(t *testing.T) {
	dir, b := copyExample(t, "tags-web"), newBrowser(t)
	top, view := b.open(startServe(t, dir)), b.frame("show.html")
	waitForTextIn(top, ".embedded", "console.log('Dismissed:', message);")
	top.waitForText("function (message) {")
	waitForTextIn(top, ".moment", "Welcome to our shop!")
	waitForBadge(top, "No problems")
	b.screenshot("workbench")

	view.fill("#message", "Hello from ")
	view.click("[data-dialog=dataElement]")
	pressButton(top, "Select")
	top.waitForText("Hello from %campaign%")
	waitForTextIn(top, ".outdated", "Welcome to our shop!")
	pressButton(top, "Run")
	waitForTextIn(top, ".result:not(.outdated) .moment", "Hello from our shop")

	// Saving a module runs it again.
	replaceInFile(t, dir, "src/lib/sharedModules/notices.js", "Showed", "Displayed")
	waitForTextIn(top, ".result:not(.outdated) .moment", "Displayed")
}

func TestSettingsTurnRedOnlyOnceTheViewAcceptsThem(t *testing.T) {
	dir := copyExample(t, "tags-web")
	writeFiles(t, dir, map[string]string{".sandbox/property.json": "{}"})
	top := newBrowser(t).open(startServe(t, dir) + "/#/configuration")
	waitForTextIn(top, ".notice.info", "settings.siteName is required")
	pressButton(top, "Validate")
	top.waitForText("The view rejects these settings")
	if red := top.eval("document.querySelectorAll('.error').length"); red != "0" {
		t.Errorf("an untouched form shows %s errors", red)
	}

	replaceInFile(t, dir, "src/view/form.js", "form.reportValidity()", "true")
	waitForTextIn(top, ".outdated", "The view was loaded again")
	top.waitFor("document.querySelector('.view[data-ready]')")
	pressButton(top, "Validate")
	waitForTextIn(top, ".notice.error", "settings.siteName is required")
	waitForBadge(top, "1 error")
}

func TestBrokenFilesAndTheirRepairLoseNothingTyped(t *testing.T) {
	dir, b := copyExample(t, "tags-web"), newBrowser(t)
	url := startServe(t, dir)
	top, view := b.open(url+"/#/actions/show"), b.frame("show.html")
	const hasTyped = "document.querySelector('#message').value === 'Typed'"
	top.waitForText("Welcome to %campaign%!")
	view.fill("#message", "Typed")
	top.waitForText(`"Typed"`)

	// A change of the manifest leaves the view's page as it is.
	view.eval("window.isSamePage = true")
	replaceInFile(t, dir, "extension.json", `"version": "1.0.0"`, `"version": !`)
	top.waitForText("json-syntax")
	replaceInFile(t, dir, "extension.json", `"version": !`, `"version": "1.1.0"`)
	top.waitForText("example-notices 1.1.0")
	waitForBadge(top, "No problems")
	view.waitFor("window.isSamePage && " + hasTyped)

	replaceInFile(t, dir, "src/view/form.js", "init({ settings }) {", "init({ settings }) { missing();")
	waitForTextIn(top, ".view-problems", "src/view/form.js:6:24")
	waitForBadge(top, "1 error")
	view.fill("#onDismiss", "// typed into a view that never got its settings")
	replaceInFile(t, dir, "src/view/form.js", " missing();", "")
	waitForBadge(top, "No problems")
	view.waitFor(hasTyped)

	b.open(url + "/?again#/actions/show").waitForText(`"Typed"`)
}

func TestTheBadgeIsNotGreenWithoutAServer(t *testing.T) {
	b := newBrowser(t)
	var top frame
	t.Run("while it runs", func(t *testing.T) {
		top = b.open(startServe(t, copyExample(t, "tags-web")))
		waitForBadge(top, "No problems")
	})
	waitForBadge(top, "Problems unknown")
	top.waitForText("Disconnected")
}

func TestRoundTripUsesAFreshPage(t *testing.T) {
	dir, b := copyExample(t, "tags-web"), newBrowser(t)
	top, view := b.open(startServe(t, dir)+"/#/actions/show"), b.frame("show.html")
	top.waitForText("Welcome to %campaign%!")
	pressButton(top, "Round trip")
	top.waitForText("survive saving")

	replaceInFile(t, dir, "src/view/form.js", "init({ settings }) {", "init({ settings }) { return;")
	top.waitForText("settings.message is required")
	view.fill("#message", "Typed")
	pressButton(top, "Round trip")
	waitForTextIn(top, ".notice.error", "settings.message")
}

func TestTheCodeEditorIndentsAndShowsASyntaxErrorBeforeSaving(t *testing.T) {
	b := newBrowser(t)
	top, view := b.open(startServe(t, copyExample(t, "tags-web"))+"/#/actions/run-script"), b.frame("runScript.html")
	top.waitForText("Thanks for reading")
	view.fill("#script", "")
	view.click("[data-dialog=code]")
	top.waitFor("document.activeElement.matches('dialog textarea')")
	for _, line := range []string{"if (a) {", "b(1 2);", "}"} {
		b.do(chromedp.KeyEvent(line))
		// chromedp's Enter types its newline even when the page has handled the key.
		top.eval("document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key: 'Enter'}))")
	}
	b.do(chromedp.KeyEvent("\tc();"))
	const typed = `"if (a) {\n  b(1 2);\n}\n  c();"`
	if got := top.eval("document.querySelector('dialog textarea').value"); got != typed {
		t.Errorf("the editor holds %s", got)
	}
	top.waitForText("Line 2, column 7")
	waitForTextIn(top, ".line.wrong mark", "2")

	// Escape frees Tab, and does not drop the code.
	b.do(chromedp.KeyEvent("\x1b\t"))
	top.waitFor("document.activeElement.matches('dialog[open] button')")
	pressButton(top, "Save")
	top.waitForText("press Save again")
	pressButton(top, "Save")
	view.waitFor("document.querySelector('#script').value === " + typed)
}

func TestEdgeTesterShowsEachRulesOutcome(t *testing.T) {
	top := newBrowser(t).open(startServe(t, copyExample(t, "tags-edge")) + "/#/library")
	pressButton(top, "Send")
	top.waitForText("was not met")
	top.fill("textarea", `{"xdm": {"eventType": "commerce.purchases"}}`)
	waitForTextIn(top, ".outdated", "was not met")
	pressButton(top, "Send")
	top.waitForText("POST https://collect.example.com/events")
	top.waitForText("fired")
}

func TestASilentViewIsExplainedInItsOwnSource(t *testing.T) {
	dir := writeFiles(t, copyExample(t, "tags-web"), map[string]string{
		"src/view/show.html": `<script src="/extensionbridge/extensionbridge.min.js"></script><script src="show.ts"></script>`,
		"src/view/show.ts":   "declare function missing(): void;\n\nmissing();",
	})
	top := newBrowser(t).open(startServe(t, dir) + "/#/actions/show")
	waitForTextIn(top, ".view-problems", "missing is not defined")
	waitForTextIn(top, ".view-problems", "src/view/show.ts:3:1")
	waitForTextIn(top, ".view-problems", "has not called extensionBridge.register()")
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

func TestAFindingOfVerifyLoadsItsSettingsIntoTheView(t *testing.T) {
	dir, b := copyExample(t, "tags-web"), newBrowser(t)
	replaceInFile(t, dir, "src/lib/actions/show.js", "settings.onDismiss)", "settings.onDismiss.bind(null))")
	top := b.open(startServe(t, dir) + "/#/actions/show")
	top.waitForText("Welcome to %campaign%!")
	pressButton(top, "Verify")
	waitForTextIn(top, ".finding", "src/lib/actions/show.js:4")
	b.screenshot("verify")
	pressButton(top, "Load these settings")
	b.frame("show.html").waitFor("document.querySelector('#message').value && !document.querySelector('#onDismiss').value")
	waitForTextIn(top, ".result:not(.outdated) .moment", "bind")

	// The finding counts on other pages too, until a save may have fixed it.
	top.click("a[href='#/property']")
	top.waitForText("Add rule")
	waitForBadge(top, "1 error")
	replaceInFile(t, dir, "src/lib/actions/show.js", ".bind(null)", "")
	waitForBadge(top, "No problems")
}
