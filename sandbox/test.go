package sandbox

import (
	"cmp"
	"context"
	"errors"

	"extpkg/packager/diagnostic"
	"extpkg/sandbox/internal/runner"
	"extpkg/sandbox/internal/worker"
)

// TestOptions are the choices of pkg test.
type TestOptions struct {
	// Path is the extension, one test file, or a folder of test files.
	Path string
	// Dir is the extension of tests that lie outside any. It is the current folder if empty.
	Dir string
	// Match is a regular expression. Only the tests whose names match it run.
	Match string
	// Limits hold for each test. One that meets a limit fails, and the rest go on.
	Limits Limits
}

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

// Test is TestWith for the usual options.
func Test(ctx context.Context, path, match string, limits Limits) (*TestReport, error) {
	return TestWith(ctx, TestOptions{Path: path, Match: match, Limits: limits})
}

// TestWith runs an extension's tests in a child process.
func TestWith(ctx context.Context, options TestOptions) (*TestReport, error) {
	report := &TestReport{Tests: []TestResult{}}
	job := runner.TestJob{Match: options.Match, Stuck: map[string]string{}}
	job.Dir, job.Files = findTests(options.Path, options.Dir)
	for {
		job.Skip = len(report.Tests)
		isDone, err := report.runRest(ctx, job, options.Limits)
		if err != nil {
			return nil, err
		}
		if isDone {
			break
		}
	}
	for _, test := range report.Tests {
		if test.Error == nil {
			report.Passed++
		} else {
			report.Failed++
		}
	}
	report.Diagnostics = report.Diagnostics.Sorted()
	report.OK = report.Failed == 0 && !report.Diagnostics.HasErrors()
	return report, nil
}

// runRest runs the remaining tests in one child. It is not done if a test or its file took that child down.
func (r *TestReport) runRest(ctx context.Context, job runner.TestJob, limits Limits) (isDone bool, err error) {
	var running *TestResult
	var loadingFile string
	var jobErr error
	err = runner.RunTests.Run(ctx, job, limits, func(message runner.Message) bool {
		r.Diagnostics.Add(message.Diagnostics...)
		switch {
		case message.Loading != "":
			loadingFile = message.Loading
		case message.Started != nil:
			loadingFile = ""
			r.Tests = append(r.Tests, TestResult{File: message.Started.File, Name: message.Started.Name, Logs: []Log{}})
			running = &r.Tests[len(r.Tests)-1]
		case message.Ended:
			running = nil
		case message.Failure != nil && running == nil:
			jobErr = errors.New(message.Failure.Message)
		case message.Failure != nil:
			running.Error = cmp.Or(running.Error, message.Failure)
		case message.Log != nil && running != nil:
			running.Logs = append(running.Logs, *message.Log)
		}
		return message.Started != nil || message.Loading != ""
	})
	limit, isLimit := errors.AsType[*worker.LimitError](err)
	switch {
	case isLimit && running != nil:
		running.Error = &Failure{Message: limit.Message, File: running.File}
		return false, nil
	case isLimit && loadingFile != "":
		job.Stuck[loadingFile] = limit.Message
		return false, nil
	}
	return true, cmp.Or(err, jobErr)
}
