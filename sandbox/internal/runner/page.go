package runner

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/dop251/goja"

	"extpkg/packager/library"
	"extpkg/sandbox/internal/page"
)

// PageOptions are the choices of one page. Driver and Send are required.
type PageOptions struct {
	Driver Driver
	// Send gets each log, request and failure as it happens.
	Send func(Message)
	// Edge gives a worker's globals, with no window.
	Edge bool
	// Responses answer requests; of several that match, the last wins.
	Responses []library.Response
	// Stubs name the globals that record their calls.
	Stubs []string
	// File returns the body at a URL that no response matches.
	File func(url string) (body string, found bool)
	// SourceFile names the author's file that the script at a URL is, or returns "".
	SourceFile func(url string) string
}

// Page is a fresh simulated page with its recorder and virtual clock. Use it only in a child process.
type Page struct {
	options PageOptions
	vm      *goja.Runtime
	native  *page.Native
	backend *backend
	driver  *goja.Object
	// scripts are those that have run, by name.
	scripts   map[string]*Script
	responses []library.Response
	// missingScripts are the URLs of the scripts that were requested, and that nothing supplied.
	missingScripts []string
	missed         *missedReads
	unhandled      []*goja.Promise
	// testFile is the name of the test file that the page runs, if any.
	testFile string
	// findsOperands is set for trials, which alone need Thrown.Operand.
	findsOperands bool
	hasFailed     bool
}

// NewPage returns a page that has its globals, and has loaded nothing yet.
func NewPage(options PageOptions) (*Page, error) {
	driver, err := options.Driver()
	if err != nil {
		return nil, err
	}
	p := &Page{options: options, scripts: map[string]*Script{}}
	p.backend = &backend{page: p, IsEdge: options.Edge}
	p.vm, p.native = page.NewRuntime()
	p.vm.SetPromiseRejectionTracker(p.trackRejection)
	if err := errors.Join(p.vm.Set("__native", p.native), p.vm.Set("__backend", p.backend)); err != nil {
		return nil, err
	}
	exports, err := p.vm.RunProgram(driver.program)
	if err != nil {
		return nil, err
	}
	p.driver = exports.ToObject(p.vm)
	if !options.Edge {
		if p.missed, err = watchMissedReads(p.vm); err != nil {
			return nil, err
		}
	}
	return p, p.supply(options.Responses, options.Stubs)
}

// supply adds what stands in for vendors' scripts and servers. These responses win over earlier ones.
func (p *Page) supply(responses []library.Response, stubs []string) error {
	p.responses = append(p.responses, responses...)
	for _, name := range stubs {
		if _, err := p.callDriver("addStub", name); err != nil {
			return fmt.Errorf("cannot make a stub of %s: %s", name, describeError(err))
		}
	}
	return nil
}

// Runtime returns the page's JavaScript runtime.
func (p *Page) Runtime() *goja.Runtime { return p.vm }

// Native returns the page's DOM storage and clock.
func (p *Page) Native() *page.Native { return p.native }

// Run runs a script and returns its value. A function that a driver calls may use it too.
func (p *Page) Run(script *Script) (goja.Value, error) {
	p.scripts[script.name] = script
	return p.vm.RunProgram(script.program)
}

// Bounds say when Play stops running timers, if some are left.
type Bounds struct {
	// Advance is virtual time since the page was made.
	Advance time.Duration
	// Timers is the most that run; 0 for any number.
	Timers          int
	StopWhenSettled bool
}

// Play calls an async function of the driver, and then runs timers. What ends it early is sent as a failure.
// It reports whether the function's promise is still pending.
func (p *Page) Play(bounds Bounds, name string, args ...any) (isPending bool) {
	result, err := p.Call(name, args...)
	if err != nil {
		p.fail(p.thrownBy(err))
		return false
	}
	promise, _ := result.Export().(*goja.Promise)
	pending := func() bool { return promise != nil && promise.State() == goja.PromiseStatePending }
	for count := 0; bounds.Timers == 0 || count < bounds.Timers; count++ {
		if bounds.StopWhenSettled && !pending() {
			break
		}
		ran, err := p.Call("step", bounds.Advance.Milliseconds())
		if err != nil {
			p.fail(p.thrownBy(err))
			return false
		}
		if !ran.ToBoolean() {
			break
		}
	}
	return pending()
}

// PendingTimers counts the timers that have yet to run.
func (p *Page) PendingTimers() int {
	count, err := p.Call("pendingTimers")
	if err != nil {
		return 0
	}
	return int(count.ToInteger())
}

// Call calls a function of the driver, and then reports the rejections that nothing handled.
func (p *Page) Call(name string, args ...any) (goja.Value, error) {
	result, err := p.callDriver(name, args...)
	for err == nil && len(p.unhandled) > 0 {
		reason := p.unhandled[0].Result()
		p.unhandled = p.unhandled[1:]
		_, err = p.callDriver("failUnlessCaught", reason, string(ViaRejection))
	}
	return result, err
}

func (p *Page) callDriver(name string, args ...any) (goja.Value, error) {
	function, ok := goja.AssertFunction(p.driver.Get(name))
	if !ok {
		return nil, fmt.Errorf("the driver exports no function %q", name)
	}
	values := make([]goja.Value, len(args))
	for i, arg := range args {
		values[i] = p.vm.ToValue(arg)
	}
	return function(nil, values...)
}

func (p *Page) trackRejection(promise *goja.Promise, operation goja.PromiseRejectionOperation) {
	if operation == goja.PromiseRejectionReject {
		p.unhandled = append(p.unhandled, promise)
		return
	}
	p.unhandled = slices.DeleteFunc(p.unhandled, func(other *goja.Promise) bool { return other == promise })
}

// send stamps a message with the virtual time.
func (p *Page) send(message Message) {
	message.At = p.native.Now
	p.options.Send(message)
}

func (p *Page) fail(thrown *Thrown) {
	p.hasFailed = true
	p.send(Message{Failure: p.explain(thrown), Thrown: thrown})
}

// failWith reports a failure that is no error of running code.
func (p *Page) failWith(message string) {
	p.hasFailed = true
	p.send(Message{Failure: &Failure{Message: message}})
}
