package main

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
	"extpkg/sandbox"
)

const formatJUnit = "junit"

func init() { register(newTestCommand) }

func newTestCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test [PATH]",
		Short: "Run the tests in .sandbox/tests",
		Example: `  pkg test
  pkg test .sandbox/tests/show.test.js
  pkg test --run consent --watch
  pkg test --format junit > results.xml`,
		Args: arguments(0, 1),
	}
	match := cmd.Flags().String("run", "", "run only the tests whose names match `REGEXP`")
	watch := cmd.Flags().Bool("watch", false, "run again after each save")
	limits, format := limitFlags(cmd), formatFlag(cmd, formatJUnit)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if _, err := regexp.Compile(*match); err != nil {
			return usagef("--run: %v", err)
		}
		once := func() error { return a.test(cmd.Context(), a.target(args), *match, limits(), *format) }
		if !*watch {
			return once()
		}
		return sandbox.Watch(cmd.Context(), a.target(args), func() {
			if err := once(); err != nil && !errors.Is(err, errReported) {
				fmt.Fprintln(a.stderr, "pkg:", err)
			}
			fmt.Fprintln(a.stderr, "waiting for changes; Ctrl-C stops")
		})
	}
	return cmd
}

func (a *app) test(ctx context.Context, path, match string, limits sandbox.Limits, format string) error {
	report, err := sandbox.Test(ctx, path, match, limits)
	switch {
	case err != nil:
		return err
	case report.OK && len(report.Tests) == 0 && match != "":
		return fmt.Errorf("no test's name matches %q", match)
	case format == formatJSON:
		return a.printReport(report, report.OK)
	}
	if err := a.warn(report.Diagnostics); err != nil {
		return err
	}
	if format == formatJUnit {
		text, err := junitXML(report)
		return errors.Join(err, a.printOutcome(text, report.OK))
	}
	isAuthors := func(t sandbox.TestResult) bool { return t.File != manifest.FileName }
	if match == "" && !slices.ContainsFunc(report.Tests, isAuthors) {
		fmt.Fprintln(a.stderr, "there are no tests of your own; they go in .sandbox/tests, named like show.test.js")
	}
	return a.printOutcome(testText(report), report.OK)
}

func failureText(test sandbox.TestResult) string {
	text := test.Error.Message + "\n\n" + test.Error.Stack
	if test.Error.Stack == "" && test.Error.Line > 0 {
		text += fmt.Sprintf("at %s:%d", test.Error.File, test.Error.Line)
	}
	for _, log := range test.Logs {
		text += "\n" + log.Level + ": " + log.Text
	}
	return text
}

func testText(report *sandbox.TestReport) string {
	var text strings.Builder
	for i, test := range report.Tests {
		if i == 0 || report.Tests[i-1].File != test.File {
			text.WriteString(diagnostic.Printable(test.File) + "\n")
		}
		if test.Error == nil {
			text.WriteString(indented("ok    "+test.Name, 2))
		} else {
			text.WriteString(indented("FAIL  "+test.Name, 2) + indented(failureText(test), 8))
		}
	}
	return fmt.Sprintf("%s\n%d passed, %d failed\n", text.String(), report.Passed, report.Failed)
}

func junitXML(report *sandbox.TestReport) (string, error) {
	type failure struct {
		Message string `xml:"message,attr"`
		Text    string `xml:",chardata"`
	}
	type testcase struct {
		File    string   `xml:"classname,attr"`
		Name    string   `xml:"name,attr"`
		Failure *failure `xml:"failure"`
	}
	suite := struct {
		XMLName  xml.Name   `xml:"testsuite"`
		Name     string     `xml:"name,attr"`
		Tests    int        `xml:"tests,attr"`
		Failures int        `xml:"failures,attr"`
		Cases    []testcase `xml:"testcase"`
	}{Name: "pkg test", Tests: len(report.Tests), Failures: report.Failed}
	for _, test := range report.Tests {
		result := testcase{File: test.File, Name: test.Name}
		if test.Error != nil {
			headline, _, _ := strings.Cut(test.Error.Message, "\n")
			result.Failure = &failure{headline, failureText(test)}
		}
		suite.Cases = append(suite.Cases, result)
	}
	text, err := xml.MarshalIndent(suite, "", "  ")
	return xml.Header + string(text) + "\n", err
}
