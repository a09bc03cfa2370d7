// Package runner is the child process's side of pkg run and pkg test.
package runner

import (
	"encoding/json"
	"time"

	"extpkg/packager/diagnostic"
)

// Job is what a child is asked to do: exactly one of its fields.
type Job struct {
	Container *diagnostic.Source
	Run       *RunJob
	Test      *TestJob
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
}

// TestJob runs the tests whose names match, leaving out the first Skip of them.
type TestJob struct {
	Dir, Match string
	// Only is the one test file to run, or "" for all.
	Only string
	Skip int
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
	Failure     *Failure        `json:",omitempty"`
	Result      json.RawMessage `json:",omitempty"`
	Trigger     json.RawMessage `json:",omitempty"`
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
	Headers map[string]string `json:"headers,omitempty"`
}

// Rule is the outcome of one firing: success, condition_not_met or failed.
type Rule struct {
	Name   string `json:"name"`
	Status string `json:"status"`
	// Cause is the modulePath of the condition that was not met, or what was thrown.
	Cause string `json:"cause,omitempty"`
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

// Do carries out a job.
func Do(job Job, send func(any)) {
	var err error
	switch {
	case job.Container != nil:
		send(evaluateContainer(job.Container))
	case job.Run != nil:
		err = run(*job.Run, send)
	default:
		err = runTests(*job.Test, send)
	}
	if err != nil {
		send(Message{Failure: &Failure{Message: err.Error()}})
	}
}
