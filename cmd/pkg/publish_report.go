package main

import (
	"errors"
	"fmt"

	"extpkg/cmd/pkg/internal/publish"
	"extpkg/cmd/pkg/internal/reactor"
	"extpkg/packager/diagnostic"
)

func (a *app) printProgress(line string) { fmt.Fprintln(a.stderr, diagnostic.Printable(line)) }

// publishReport is the JSON output of upload and release.
type publishReport struct {
	OK          bool            `json:"ok"`
	Diagnostics diagnostic.List `json:"diagnostics"`
	// Action is "create", "update" or "release", once that is known.
	Action string `json:"action,omitempty"`
	DryRun bool   `json:"dryRun,omitempty"`
	// Package is the one that was or would be written, as Adobe last showed it.
	Package *reactor.Package `json:"package"`

	// result is the last line of the text output.
	result string
}

// addDiagnostics prints diagnostics at once, and keeps them for the JSON output.
func (a *app) addDiagnostics(report *publishReport, found diagnostic.List) {
	report.Diagnostics.Add(found...)
	fmt.Fprint(a.stderr, found.Text(a.colour(a.stderr)))
}

// finishPublishing prints how upload or release has ended.
func (a *app) finishPublishing(report *publishReport, format string, err error) error {
	if err != nil && !errors.Is(err, errReported) {
		found := publish.Diagnostics(err)
		if len(found) == 0 {
			return err
		}
		a.addDiagnostics(report, found)
	}
	report.OK = err == nil
	if format == formatJSON {
		return a.printReport(report, report.OK)
	}
	if !report.OK {
		return errReported
	}
	_, err = fmt.Fprintln(a.stdout, diagnostic.Printable(report.result))
	return err
}
