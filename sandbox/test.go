package sandbox

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"strings"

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

// Test runs the tests whose names match a regular expression. path is the extension, or one of its test files.
// The limits hold for each test; one that meets a limit fails, and the rest go on.
func Test(ctx context.Context, path, match string, limits Limits) (*TestReport, error) {
	report, job := &TestReport{Tests: []TestResult{}}, runner.TestJob{Match: match, Stuck: map[string]string{}}
	job.Dir, job.Only = splitAtTestFolder(path)
	for again := true; again; job.Skip = len(report.Tests) {
		var err error
		if again, err = report.runRest(ctx, job, limits); err != nil {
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

// splitAtTestFolder returns the extension that a path lies in, and the test file if it names one.
func splitAtTestFolder(path string) (extension, file string) {
	absolute, err := filepath.Abs(path)
	slashed := filepath.ToSlash(absolute)
	start := strings.LastIndex(slashed, "/"+runner.TestFolder+"/")
	if ending := filepath.Ext(path); err != nil || start < 0 || ending != ".js" && ending != ".ts" {
		return path, ""
	}
	return absolute[:start+1], slashed[start+1:]
}

// runRest says whether a test or its file took the child down, so that another must go on.
func (r *TestReport) runRest(ctx context.Context, job runner.TestJob, limits Limits) (bool, error) {
	var running *TestResult
	var outside error
	var loading string
	err := runner.RunTests.Run(ctx, job, limits, func(message runner.Message) bool {
		r.Diagnostics.Add(message.Diagnostics...)
		switch {
		case message.Loading != "":
			loading = message.Loading
		case message.Started != nil:
			loading = ""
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
		return message.Started != nil || message.Loading != ""
	})
	limit, met := errors.AsType[*worker.LimitError](err)
	switch {
	case met && running != nil:
		running.Error = &Failure{Message: limit.Message, File: running.File}
	case met && loading != "":
		job.Stuck[loading] = limit.Message
	default:
		return false, cmp.Or(err, outside)
	}
	return true, nil
}
