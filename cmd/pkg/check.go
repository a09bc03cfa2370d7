package main

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"extpkg/packager"
	"extpkg/packager/diagnostic"
)

func init() { register(newCheckCommand) }

func newCheckCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [PATH...]",
		Short: "Find the mistakes in an extension",
		Long:  "Check a manifest and all that it refers to. PATH is a folder, a manifest or a built zip.",
		Example: `  pkg check
  pkg check --strict --format github
  pkg check package-my-extension-1.0.0.zip`,
	}
	strict := cmd.Flags().Bool("strict", false, "fail on warnings too")
	format := formatFlag(cmd, formatSARIF, formatGitHub)
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		if len(paths) == 0 {
			paths = []string{"."}
		}
		var all diagnostic.List
		for _, path := range paths {
			extension, err := packager.Load(a.path(path))
			if err != nil {
				all.Add(diagnostic.InFile(diagnostic.Error, codeFailed, filepath.ToSlash(path), "%v", err))
				continue
			}
			// Annotations need paths from where CI runs, and several extensions need telling apart.
			if len(paths) > 1 || *format == formatGitHub || *format == formatSARIF {
				all.Add(under(a.folderOf(path), extension.Check())...)
			} else {
				all.Add(extension.Check()...)
			}
		}
		return a.printFindings(all, *format, *strict)
	}
	return cmd
}

// folderOf returns the folder or zip to which the findings for a PATH argument are relative.
func (a *app) folderOf(path string) string {
	if info, err := os.Stat(a.path(path)); err == nil && !info.IsDir() && filepath.Ext(path) != ".zip" {
		return filepath.Dir(path)
	}
	return path
}

func under(folder string, found diagnostic.List) diagnostic.List {
	moved := found.Sorted()
	for i, d := range moved {
		moved[i].File = filepath.ToSlash(filepath.Join(folder, d.File))
	}
	return moved
}
