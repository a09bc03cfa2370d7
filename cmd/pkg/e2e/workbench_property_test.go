//go:build e2e

package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

func keepDialog(top frame) {
	pressButton(top, "Keep")
	top.waitFor("!document.querySelector('dialog')")
}

func TestARuleIsBuiltAndFiredThroughTheWorkbenchAlone(t *testing.T) {
	b := newBrowser(t)
	top := b.open(startServe(t, copyExample(t, "tags-web")) + "/#/property")
	pressButton(top, "Add rule")
	b.do(chromedp.KeyEvent("Big cart"))

	pressButton(top, "Add event")
	top.fill("dialog select", "sandbox/directCall.js")
	top.waitForText("_satellite.track")
	pressButton(top, "Keep")
	top.waitForText("Identifier is required")
	top.fill("dialog [name=identifier]", "add-to-cart")
	keepDialog(top)
	waitForTextIn(top, ".item", "identifier: add-to-cart")

	pressButton(top, "Add condition")
	top.fill("dialog select", "sandbox/customCodeCondition.js")
	top.fill("dialog textarea", "return event.detail.total > 100;")
	keepDialog(top)

	pressButton(top, "Add action")
	top.waitFor("document.querySelector('dialog .view[data-ready]')")
	b.frame("show.html").fill("#message", "Your cart is at %event.detail.total%")
	keepDialog(top)
	b.screenshot("property")

	top.click("a[href='#/library']")
	top.waitForText("unsaved changes")
	page := b.frame("libSandbox.html")
	page.waitFor("window.isUnsaved = true")
	pressButton(top, "Save")
	page.waitFor("!window.isUnsaved && document.readyState === 'complete'")
	page.fill("[name=identifier]", "add-to-cart")
	page.fill("[name=detail]", `{"total": 20}`)
	page.click("#sender button")
	top.waitForText(`"Big cart" stopped`)
	page.fill("[name=detail]", `{"total": 120}`)
	page.click("#sender button")
	top.waitForText(`"Big cart" fired`)
	page.waitFor("document.documentElement.innerText.includes('Your cart is at 120')")

	page.eval("scrollTo(0, document.documentElement.scrollHeight)")
	top.waitForText(`"Read to the end" fired`)
	b.screenshot("test-page")
}

func TestComponentsAreCopiedAndMovedByKeyboard(t *testing.T) {
	dir := writeFiles(t, copyExample(t, "tags-web"), map[string]string{".sandbox/property.json": `{
		"stubs": ["gtag"], "rules": [{"name": "Rule", "actions": [
			{"modulePath": "sandbox/customCodeAction.js", "settings": {"source": "first();"}},
			{"modulePath": "sandbox/logEventInfo.js"}]}]}`})
	b := newBrowser(t)
	top := b.open(startServe(t, dir) + "/#/property")
	pressButton(top, "Duplicate Custom Code")
	// The copy has the focus. Its second tool moves it down, and goes with it.
	b.do(chromedp.KeyEvent("\t\t\r"))
	top.waitFor("document.activeElement.ariaLabel === 'Move Custom Code down'")
	pressButton(top, "Save")
	top.waitForText("Saved in .sandbox/property.json")
	saved := readText(t, dir, ".sandbox/property.json")
	before, after, _ := strings.Cut(saved, "logEventInfo")
	if !strings.Contains(before, "first();") || !strings.Contains(after, "first();") || !strings.Contains(saved, "gtag") {
		t.Errorf("the property became %s", saved)
	}
}

func TestAComponentIsDraggedToAnotherRule(t *testing.T) {
	top := newBrowser(t).open(startServe(t, copyExample(t, "tags-web")) + "/#/property")
	top.waitForText("Path Matches")
	drag := func(target string) {
		top.eval(`[['rules 0 conditions 0', 'dragstart'], ['` + target + `', 'drop']].forEach(([key, type]) =>
			document.querySelector('[data-key="' + key + '"]').dispatchEvent(new DragEvent(type, {bubbles: true})))`)
	}
	drag("rules 1 actions add") // a condition is no action, so it stays
	drag("rules 1 conditions add")
	const want = `[["Page Top"],[],["Show Notice"],["Scroll Depth"],["Path Matches"],["Run Script"]]`
	got := top.eval(`[...document.querySelectorAll('.components')].map((list) =>
		[...list.querySelectorAll('strong')].map((name) => name.textContent))`)
	if got != want {
		t.Errorf("the rules have %s", got)
	}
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

	// What is typed in an open dialog outlasts a change on disk too.
	pressButton(top, "Add event")
	top.fill("dialog select", "sandbox/directCall.js")
	top.fill("dialog [name=identifier]", "typed-in-a-dialog")
	writeFiles(t, dir, map[string]string{".sandbox/property.json": `{"rules": [{"actions": [{"modulePath": "no/such.js"}]}]}`})
	waitForBadge(top, "error")
	keepDialog(top)
	pressButton(top, "Overwrite it")
	top.waitForText("Saved in .sandbox/property.json")
	if got := readText(t, dir, ".sandbox/property.json"); !strings.Contains(got, "typed-in-a-dialog") {
		t.Errorf("the file became %s", got)
	}
}

func TestTheTestPageHasThePropertysResponsesAndStubs(t *testing.T) {
	// The test server has no such routes, so only the responses can answer.
	dir := writeFiles(t, copyExample(t, "tags-web"), map[string]string{
		".sandbox/sdk.js": "vendor.track('from the first script', {n: 1});",
		".sandbox/libSandbox.html": `<script src="/vendor/sdk.js"></script><script>
			fetch('/vendor/api').then(async (r) => console.log('got', r.status, await r.text()));
			fetch('/vendor/api/down').catch(() => console.log('the request failed'));</script>`,
		".sandbox/property.json": `{"stubs": ["vendor.track"], "responses": [
			{"url": "/vendor/sdk.js", "file": ".sandbox/sdk.js"},
			{"url": "/vendor/api", "status": 418, "body": "tea"},
			{"url": "/api/down", "fail": true}]}`,
	})
	top := newBrowser(t).open(startServe(t, dir) + "/#/library")
	top.waitForText(`vendor.track("from the first script", {"n":1})`)
	top.waitForText("sdk.js was answered by the property with status 200")
	top.waitForText("got 418 tea")
	top.waitForText("the request failed")

	replaceInFile(t, dir, ".sandbox/sdk.js", "first", "second")
	top.waitForText("from the second script")
}
