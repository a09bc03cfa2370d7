//go:build e2e

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// browser is one tab of a Chromium that reaches nothing but loopback.
type browser struct {
	tb  testing.TB
	ctx context.Context

	mutex  sync.Mutex
	worlds []runtime.ExecutionContextID
}

func findChromium(tb testing.TB) string {
	tb.Helper()
	for _, name := range []string{os.Getenv("PKG_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	tb.Fatal("no Chromium on PATH or in PKG_CHROMIUM: run .ci/setup")
	return ""
}

// newBrowser starts a Chromium that closes when the test ends.
func newBrowser(tb testing.TB) *browser {
	tb.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(findChromium(tb)), chromedp.WindowSize(1400, 900), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// The rules apply to IP addresses too.
		chromedp.Flag("host-resolver-rules",
			"MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1, EXCLUDE ::1"),
		chromedp.Flag("no-proxy-server", true),
		// One process then holds every frame, so one connection reaches them all.
		chromedp.Flag("disable-site-isolation-trials", true),
		chromedp.Flag("disable-features", "site-per-process,IsolateSandboxedIframes,Translate"),
	)
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	tb.Cleanup(stop)
	b := &browser{tb: tb}
	ctx, closeTab := chromedp.NewContext(allocator, chromedp.WithListener(b.trackWorlds))
	tb.Cleanup(closeTab)
	b.ctx = ctx
	if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
		tb.Fatal(err)
	}
	return b
}

func (b *browser) trackWorlds(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch event := event.(type) {
	case *runtime.EventExecutionContextCreated:
		b.worlds = append(b.worlds, event.Context.ID)
	case *runtime.EventExecutionContextsCleared:
		b.worlds = nil
	}
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.tb.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		b.tb.Fatal(err)
	}
}

// open loads a URL and returns the top frame.
func (b *browser) open(url string) frame {
	b.tb.Helper()
	b.do(chromedp.Navigate(url))
	return frame{b, "window === top"}
}

// frame returns the inner frame, of any origin, whose URL holds part. It may load or reload later.
func (b *browser) frame(part string) frame {
	return frame{b, fmt.Sprintf("window !== top && location.href.includes(%q)", part)}
}

// screenshot saves the window as NAME.png if PKG_SCREENSHOTS names a folder.
func (b *browser) screenshot(name string) {
	b.tb.Helper()
	dir := os.Getenv("PKG_SCREENSHOTS")
	if dir == "" {
		return
	}
	image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	if err != nil {
		b.tb.Fatal(err)
	}
	writeFiles(b.tb, dir, map[string]string{name + ".png": string(image)})
	b.tb.Log("screenshot:", filepath.Join(dir, name+".png"))
}

// frame is the newest document in which the expression identity is true.
type frame struct {
	browser  *browser
	identity string
}

func (b *browser) evaluateIn(world runtime.ExecutionContextID, expression string) (json.RawMessage, error) {
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	text, err := chromedp.Run(ctx, chromedp.Evaluate[string](
		fmt.Sprintf("(async () => JSON.stringify(await (%s\n)) ?? 'null')()", expression),
		chromedp.EvalAwaitPromise, func(p *runtime.EvaluateParams) { p.ContextID = world }))
	return json.RawMessage(text), err
}

func (f frame) try(expression string) (json.RawMessage, error) {
	f.browser.mutex.Lock()
	worlds := slices.Clone(f.browser.worlds)
	f.browser.mutex.Unlock()
	for _, world := range slices.Backward(worlds) {
		// An error here means that the document is gone.
		if found, err := f.browser.evaluateIn(world, f.identity); err == nil && string(found) == "true" {
			return f.browser.evaluateIn(world, expression)
		}
	}
	return nil, fmt.Errorf("no frame in which %s", f.identity)
}

// eval returns an expression's value as JSON. A promise is awaited.
func (f frame) eval(expression string) string {
	f.browser.tb.Helper()
	f.waitFor("true")
	value, err := f.try(expression)
	if err != nil {
		f.browser.tb.Fatalf("%s: %v", expression, err)
	}
	return string(value)
}

// waitFor waits until an expression is truthy.
func (f frame) waitFor(expression string) {
	f.browser.tb.Helper()
	eventually(f.browser.tb, func() error {
		value, err := f.try(fmt.Sprintf("await (%s\n) ? true : document.body?.innerText", expression))
		if err != nil {
			return fmt.Errorf("waiting for %s: %w", expression, err)
		}
		if string(value) != "true" {
			return fmt.Errorf("waiting for %s; the frame shows %.2000s", expression, value)
		}
		return nil
	})
}

// waitForText waits until the frame shows a text.
func (f frame) waitForText(text string) {
	f.browser.tb.Helper()
	f.waitFor(fmt.Sprintf("document.body.innerText.includes(%q)", text))
}

// click waits for the element that a selector finds, and clicks it.
func (f frame) click(selector string) {
	f.browser.tb.Helper()
	f.waitFor(fmt.Sprintf("document.querySelector(%q)", selector))
	f.eval(fmt.Sprintf("document.querySelector(%q).click()", selector))
}

// fill waits for the field that a selector finds, and changes its value.
func (f frame) fill(selector, value string) {
	f.browser.tb.Helper()
	f.waitFor(fmt.Sprintf("document.querySelector(%q)", selector))
	f.eval(fmt.Sprintf(`['input', 'change'].forEach((type) =>
		Object.assign(document.querySelector(%q), {value: %q}).dispatchEvent(new Event(type, {bubbles: true})))`,
		selector, value))
}
