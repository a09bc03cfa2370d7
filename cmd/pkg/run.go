package main

import (
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"extpkg/packager/diagnostic"
	"extpkg/packager/textfile"
	"extpkg/sandbox"
)

func newRunCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run [TYPE]",
		Short: "Run one module, or the property's rules, without a browser",
		Long: "Run one module, or the property's rules, in a simulated page with virtual time.\n" +
			"The TYPE main only loads the library.\n" +
			"A JSON value is a file, - for standard input, or literal JSON.",
		Example: `  pkg run
  pkg run actions/show --settings '{"text": "Hello"}'
  pkg run dataElements/title --page shop.html --url 'https://www.example.com/shop?q=tea'`,
		Args: arguments(0, 1), ValidArgsFunction: a.completeTypes,
	}
	var options sandbox.RunOptions
	flags := cmd.Flags()
	flags.String("settings", "", "the type's settings as a view saves them (`JSON`)")
	flags.String("extension-settings", "", "the configuration's settings (`JSON`)")
	flags.String("event", "", "the event to pass, or for edge the request's event (`JSON`)")
	flags.String("responses", "", "responses, a list of {url, status, body, file, headers, delay, fail} (`JSON`)")
	flags.StringArrayVar(&options.Stubs, "stub", nil, "define the global `NAME` as a stub that records its calls")
	flags.String("property", "", "a property in place of the one in .sandbox (`JSON`)")
	flags.String("data-elements", "", "values for data element tokens, by name (`JSON`)")
	flags.BoolVar(&options.BeforeBody, "before-body", false, "run the library, and call TYPE, before <body> exists")
	flags.BoolVar(&options.AfterLoad, "after-load", false, "run the library once the page has loaded")
	flags.BoolVar(&options.Interact, "interact", false, "move the mouse, click, press a key, scroll and resize")
	flags.StringVar(&options.Page, "page", "", "the page: a file or literal `HTML`")
	flags.StringVar(&options.URL, "url", "https://www.example.com/", "the page's `URL`")
	flags.StringArrayVar(&options.With, "with", nil, "the `DIR` of another extension that the property uses")
	flags.DurationVar(&options.Advance, "advance", sandbox.DefaultAdvance, "how far virtual time runs")
	limits := limitFlags(cmd)
	format := formatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := a.completeRunOptions(cmd, args, &options); err != nil {
			return err
		}
		report, err := sandbox.Run(cmd.Context(), options, limits())
		if err != nil {
			return err
		}
		if *format == formatJSON {
			return a.printReport(report, report.OK)
		}
		if err := a.warn(report.Diagnostics); err != nil {
			return err
		}
		err = a.printOutcome(timelineText(report.Timeline), report.OK)
		if report.PendingTimers > 0 {
			fmt.Fprintf(a.stderr, "stopped after %s of virtual time with %s pending; --advance goes further\n",
				options.Advance, diagnostic.Plural(report.PendingTimers, "timer"))
		}
		return err
	}
	return cmd
}

func limitFlags(cmd *cobra.Command) func() sandbox.Limits {
	timeout := cmd.Flags().Duration("timeout", sandbox.DefaultTime, "the limit of real time")
	memory := cmd.Flags().Uint32("memory", sandbox.DefaultMemory>>20, "the limit of memory in `MiB`")
	return func() sandbox.Limits { return sandbox.Limits{Time: *timeout, Memory: int64(*memory) << 20} }
}

func (a *app) completeRunOptions(cmd *cobra.Command, args []string, options *sandbox.RunOptions) error {
	options.Dir = a.path(".")
	options.With = a.paths(options.With)
	if len(args) > 0 {
		options.Type = args[0]
	}
	var err error
	if options.Page, err = a.pageArguments(options.Page, options.URL); err != nil {
		return err
	}
	if options.Type == "" && cmd.Flags().Changed("settings") {
		return usagef("--settings needs the TYPE that they are for")
	}
	for _, name := range options.Stubs {
		if slices.Contains(strings.Split(name, "."), "") || strings.ContainsAny(name, ", ()") {
			return usagef("--stub %q must be the name of one global, such as gtag or vendor.track", name)
		}
	}
	if options.BeforeBody && options.AfterLoad {
		return usagef("--before-body and --after-load cannot be used together")
	}
	jsonFlags := []struct {
		name   string
		source **diagnostic.Source
	}{
		{name: "settings", source: &options.Settings},
		{name: "extension-settings", source: &options.ExtensionSettings},
		{name: "event", source: &options.Event},
		{name: "responses", source: &options.Responses},
		{name: "property", source: &options.Property},
		{name: "data-elements", source: &options.DataElements},
	}
	for _, each := range jsonFlags {
		if flag := cmd.Flag(each.name); flag.Changed {
			if *each.source, err = a.jsonArgument("--"+each.name, flag.Value.String()); err != nil {
				return err
			}
		}
	}
	return nil
}

// pageArguments checks the value of --url, and returns the HTML that the value of --page is or names.
func (a *app) pageArguments(page, pageURL string) (html string, err error) {
	if parsed, err := url.Parse(pageURL); err != nil || parsed.Host == "" || parsed.Scheme == "" {
		return "", usagef("--url %s must be a full URL, such as https://www.example.com/", pageURL)
	}
	if page == "" || strings.Contains(page, "<") {
		return page, nil
	}
	data, err := a.readArgument("--page", page)
	return textfile.Decode(data), err
}

func (a *app) printOutcome(text string, ok bool) error {
	if _, err := io.WriteString(a.stdout, text); err != nil || ok {
		return err
	}
	return errReported
}

func timelineText(timeline []sandbox.Moment) string {
	if len(timeline) == 0 {
		return "nothing happened: no rule fired, and nothing was logged or requested\n"
	}
	var text strings.Builder
	for _, moment := range timeline {
		head := fmt.Sprintf("%7.0f ms  %-8s ", moment.At, moment.Kind)
		text.WriteString(head + strings.TrimLeft(indented(moment.Text, len(head)), " "))
	}
	return text.String()
}

// indented makes each line of a user's text printable, indents it and ends it.
func indented(text string, spaces int) string {
	var out strings.Builder
	for line := range strings.SplitSeq(strings.TrimRight(text, "\r\n"), "\n") {
		line = strings.Repeat(" ", spaces) + diagnostic.Printable(strings.TrimSuffix(line, "\r"))
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}
