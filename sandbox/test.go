package sandbox

import (
	"cmp"
	"context"
	"errors"

	"extpkg/packager/diagnostic"
	"extpkg/sandbox/internal/runner"
	"extpkg/sandbox/internal/worker"
)

// TestResult is the outcome of one test.
type TestResult struct {
	File string `json:"file"`
	Name string `json:"name"`
	// Error is nil if the test passed.
	Error *Failure `json:"error"`
	Logs  []Log    `json:"logs"`
}

// TestReport is the outcome of an extension's tests.
type TestReport struct {
	OK          bool            `json:"ok"`
	Diagnostics diagnostic.List `json:"diagnostics"`
	Passed      int             `json:"passed"`
	Failed      int             `json:"failed"`
	Tests       []TestResult    `json:"tests"`
}

// Test runs the tests of the extension in dir whose names match a regular expression.
// The limits hold for each test; one that meets a limit fails, and the rest go on.
func Test(ctx context.Context, dir, match string, limits Limits) (*TestReport, error) {
	report := &TestReport{Tests: []TestResult{}}
	for again := true; again; {
		var err error
		if again, err = report.runRest(ctx, runner.TestJob{Dir: dir, Match: match, Skip: len(report.Tests)}, withDefaults(limits)); err != nil {
			return nil, err
		}
	}
	for _, test := range report.Tests {
		if test.Error != nil {
			report.Failed++
		}
	}
	report.Passed, report.Diagnostics = len(report.Tests)-report.Failed, report.Diagnostics.Sorted()
	report.OK = report.Failed == 0 && !report.Diagnostics.HasErrors()
	return report, nil
}

// runRest says whether a test took the child down, so that another must go on.
func (r *TestReport) runRest(ctx context.Context, job runner.TestJob, limits Limits) (bool, error) {
	var running *TestResult
	var outside error
	err := worker.Run(ctx, runner.Job{Test: &job}, limits, func(message runner.Message) bool {
		r.Diagnostics.Add(message.Diagnostics...)
		switch {
		case message.Started != nil:
			r.Tests = append(r.Tests, TestResult{File: message.Started.File, Name: message.Started.Name, Logs: []Log{}})
			running = &r.Tests[len(r.Tests)-1]
		case message.Ended:
			running = nil
		case message.Failure != nil && running == nil:
			outside = errors.New(message.Failure.Message)
		case message.Failure != nil:
			running.Error = cmp.Or(running.Error, message.Failure)
		case message.Log != nil && running != nil:
			running.Logs = append(running.Logs, *message.Log)
		}
		return message.Started != nil
	})
	if limit, met := errors.AsType[*worker.LimitError](err); met && running != nil {
		running.Error = &Failure{Message: limit.Message, File: running.File}
		return true, nil
	}
	return false, cmp.Or(err, outside)
}
