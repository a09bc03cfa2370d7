// Package runner runs the modules of an Adobe Tags extension in a simulated page, inside the child process:
// for pkg run, pkg test and the trials of pkg verify.
package runner

import (
	"encoding/json"
	"errors"
	"time"

	"extpkg/packager/diagnostic"
	"extpkg/sandbox/internal/worker"
)

// The jobs of this package.
var (
	EvaluateContainer = worker.Job[*diagnostic.Source, Message]{Name: "container", Do: sendContainer}
	RunModules        = worker.Job[RunJob, Message]{Name: "run", Do: reportingErrors(run)}
	RunTests          = worker.Job[TestJob, Message]{Name: "test", Do: reportingErrors(runTests)}
)

// reportingErrors sends the error that ends a job, as diagnostics if it is made of them.
func reportingErrors[Input any](do func(Input, func(Message)) error) func(Input, func(Message)) {
	return func(input Input, send func(Message)) {
		err := do(input, send)
		if invalid, ok := errors.AsType[diagnosticsError](err); ok {
			send(Message{Diagnostics: invalid.found})
		} else if err != nil {
			send(Message{Failure: &Failure{Message: err.Error()}})
		}
	}
}

// RunJob runs one type or, without one, the property's rules.
type RunJob struct {
	// Dir is the extension's folder, and With those of other extensions.
	Dir  string
	With []string
	Type string
	// These are JSON, and may be nil.
	Settings, ExtensionSettings, Event, Responses, Property *diagnostic.Source
	// Page is HTML.
	Page, URL string
	Advance   time.Duration
	// BeforeBody runs the library, and calls the type, before <body> exists.
	BeforeBody bool
	// AfterLoad runs the library once the page has loaded.
	AfterLoad bool
	// Interact moves the mouse, clicks, presses a key, scrolls and resizes once the page has loaded.
	Interact bool
	// DataElements is a JSON object of values by name, which take the place of the property's. It may be nil.
	DataElements *diagnostic.Source
	// Stubs name globals that record their calls, beside those of the property.
	Stubs []string
}

// TestJob runs the tests whose names match, leaving out the first Skip of them.
type TestJob struct {
	Dir, Match string
	// Files are the test files, relative to Dir. Without any, the built-in test and those in TestFolder run.
	Files []string
	Skip  int
	// Stuck has, by file, the limit that an earlier child met while loading it.
	Stuck map[string]string
}

// Message is one piece of a child's answer. They are sent at once, so that they survive a limit.
type Message struct {
	Container   string          `json:",omitempty"`
	Diagnostics diagnostic.List `json:",omitempty"`
	Log         *Log            `json:",omitempty"`
	Request     *Request        `json:",omitempty"`
	Rule        *Rule           `json:",omitempty"`
	Call        *StubCall       `json:",omitempty"`
	Failure     *Failure        `json:",omitempty"`
	// Thrown comes with a Failure that is an error of running code.
	Thrown  *Thrown         `json:",omitempty"`
	Result  json.RawMessage `json:",omitempty"`
	Trigger json.RawMessage `json:",omitempty"`
	// Built says that the library of a run is ready, and its own time begins.
	Built bool `json:",omitempty"`
	// Loading names a test file that now runs for its list of tests.
	Loading string `json:",omitempty"`
	// PendingTimers were not yet due when a run ended.
	PendingTimers int `json:",omitempty"`
	// Started and Ended enclose the messages of one test.
	Started *TestName `json:",omitempty"`
	Ended   bool      `json:",omitempty"`
	// At is the virtual time in milliseconds.
	At float64 `json:",omitempty"`
}

// Log is a line of console or logger output, or a dialog: its level is then alert, confirm or prompt.
type Log struct {
	Level string `json:"level"`
	Text  string `json:"text"`
}

// Request is one that was recorded in place of being sent.
type Request struct {
	Kind    string            `json:"kind"`
	Method  string            `json:"method"`
	URL     string            `json:"url"`
	Body    *string           `json:"body"`
	Headers map[string]string `json:"headers"`
}

// Rule is the outcome of one firing: success, condition_not_met or failed.
type Rule struct {
	Name   string `json:"name"`
	Status string `json:"status"`
	// Cause is the modulePath of the condition that was not met, or what was thrown.
	Cause string `json:"cause,omitempty"`
}

// StubCall is a call of a stub, or of one of its members.
type StubCall struct {
	Name string            `json:"name"`
	Args []json.RawMessage `json:"args"`
}

// Failure is an error with its place in the author's source, where it has one.
type Failure struct {
	Message string `json:"message"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	Stack   string `json:"stack"`
}

// TestName names a test.
type TestName struct {
	File string `json:"file"`
	Name string `json:"name"`
}
