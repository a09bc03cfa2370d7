package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"extpkg/packager/diagnostic"
)

// version is set by the release build.
var version = "0.1.0-dev"

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

const codeFailed diagnostic.Code = "command-failed"

// errReported ends a command with status 1 after it has printed why.
var errReported = errors.New("reported")

// usageError ends a command with status 2.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{error: fmt.Errorf(format, args...)} }

// commands lists every command.
func commands(a *app) []*cobra.Command {
	return []*cobra.Command{
		newAddCommand(a),
		newBuildCommand(a),
		newBundleCommand(a),
		newCheckCommand(a),
		newDiffCommand(a),
		newInitCommand(a),
		newPreviewCommand(a),
		newReleaseCommand(a),
		newReplayCommand(a),
		newRunCommand(a),
		newServeCommand(a),
		newTestCommand(a),
		newUploadCommand(a),
		newVerifyCommand(a),
	}
}

// arguments bounds their number, and shows the command's form where it is wrong.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("an argument is missing: write pkg %s", cmd.Use)
		case len(args) > most:
			return fmt.Errorf("%q is one argument too many: write pkg %s", args[most], cmd.Use)
		}
		return nil
	}
}

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "pkg",
		Short: "Check, verify, build, serve and publish Adobe Tags and Tableau extensions",
		Example: `  pkg check      find the mistakes before Adobe or Tableau does
  pkg verify     find those that show only when views and modules run
  pkg serve      work on views and rules in a browser
  pkg build      write the zip to upload`,
		Version: version, SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups()); err != nil {
				return err
			}
			a.started = true
			if info, err := os.Stat(a.path(".")); err != nil || !info.IsDir() {
				return fmt.Errorf("-C %s: there is no such folder", a.dir)
			}
			return nil
		},
	}
	root.PersistentFlags().StringVarP(&a.dir, "directory", "C", "", "work as if started in `DIR`")
	_ = root.MarkPersistentFlagDirname("directory") // fails only for an unknown flag
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.AddCommand(commands(a)...)
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = `  source <(pkg completion bash)
  pkg completion powershell | Out-String | Invoke-Expression`
	}
	return root
}

// execute runs one command line and returns the exit status.
func execute(ctx context.Context, args []string, a *app) int {
	root := newRootCommand(a)
	root.SetArgs(append([]string{}, args...))
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		return a.interrupted()
	case errors.Is(err, errReported):
		return exitFailure
	}
	failure := diagnostic.List{{Severity: diagnostic.Error, Code: codeFailed, Message: err.Error()}}
	if asksForJSON(args) {
		_ = a.printJSON(findingsReport{Diagnostics: failure}) // standard error tells the same
	}
	for line := range strings.Lines("pkg: " + err.Error()) {
		fmt.Fprintln(a.stderr, diagnostic.Printable(strings.TrimRight(line, "\r\n")))
	}
	if _, misused := errors.AsType[usageError](err); misused || !a.started {
		fmt.Fprintf(a.stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailure
}

func (a *app) interrupted() int {
	fmt.Fprintln(a.stderr, "pkg: interrupted")
	return exitInterrupted
}

// asksForJSON reads the raw arguments, since wrong usage stops the flag parser early.
func asksForJSON(args []string) bool {
	if i := slices.Index(args, "--format"); i >= 0 && i+1 < len(args) {
		return args[i+1] == formatJSON
	}
	return slices.Contains(args, "--format=json")
}
