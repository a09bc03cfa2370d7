package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"extpkg/cmd/pkg/internal/publish"
	"extpkg/packager/diagnostic"
)

const maxUploadTimeout = 24 * time.Hour

type uploadFlags struct {
	connection     *connectionFlags
	dryRun         bool
	timeoutSeconds float64
}

func newUploadCommand(a *app) *cobra.Command {
	var flags uploadFlags
	cmd := &cobra.Command{
		Use:   "upload [PATH]",
		Short: "Check an extension and upload it to Adobe as a development package",
		Long: "Check and build a folder, or check a zip, and upload it to Adobe Tags as a development package.\n" +
			"Warn of what it would break for users of the last released version.\n\n" + credentialsHelp,
		Example: `  pkg upload
  pkg upload --dry-run
  pkg upload package-my-extension-1.0.0.zip --upload-timeout 600`,
	}
	flags.connection = addConnectionFlags(cmd)
	cmd.Flags().BoolVar(&flags.dryRun, "dry-run", false, "check and compare, and say what would be uploaded")
	cmd.Flags().Float64Var(&flags.timeoutSeconds, "upload-timeout", 300, "how many `SECONDS` to wait for processing")
	format := formatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		report := &publishReport{Diagnostics: diagnostic.List{}, DryRun: flags.dryRun}
		err := a.upload(cmd.Context(), a.target(args), flags, report)
		return a.finishPublishing(report, *format, err)
	}
	return cmd
}

func (a *app) upload(ctx context.Context, path string, flags uploadFlags, report *publishReport) error {
	inRange := flags.timeoutSeconds > 0 && flags.timeoutSeconds <= maxUploadTimeout.Seconds()
	if !inRange {
		return usagef("--upload-timeout must be above 0 and at most %.0f seconds", maxUploadTimeout.Seconds())
	}
	publisher, err := a.newPublisher(flags.connection)
	if err != nil {
		return err
	}
	defer publisher.Client.Close()

	archive, found, err := publish.Prepare(ctx, path)
	if err != nil {
		return err
	}
	a.addDiagnostics(report, found.Sorted())
	if archive == nil {
		a.printProgress("pkg: nothing was uploaded: " + found.Sorted().Summary())
		return errReported
	}
	for _, note := range archive.Notes {
		a.printProgress(note)
	}

	plan, err := publisher.PlanUpload(ctx, archive)
	if err != nil {
		return err
	}
	a.addDiagnostics(report, plan.Warnings.Sorted())
	report.Action = "create"
	destination := "as a new development package"
	if old := plan.Overwrites; old != nil {
		report.Action = "update"
		destination = fmt.Sprintf("over development package %s, which has version %s", old.ID, old.Version)
	}
	extension := archive.Manifest.Name + " " + archive.Manifest.Version
	if flags.dryRun {
		report.Package = plan.Overwrites
		report.result = fmt.Sprintf("would upload %s %s", extension, destination)
		return nil
	}

	report.Package, err = publisher.Upload(ctx, plan, time.Duration(flags.timeoutSeconds*float64(time.Second)))
	if err != nil {
		return err
	}
	report.result = fmt.Sprintf("uploaded %s as development package %s", extension, report.Package.ID)
	return nil
}
