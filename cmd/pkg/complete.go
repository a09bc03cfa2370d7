package main

import (
	"github.com/spf13/cobra"

	"extpkg/packager"
	"extpkg/packager/diagnostic"
)

// completeTypes offers the extension's types for a TYPE argument.
func (a *app) completeTypes(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	extension, err := packager.LoadTags(a.path("."))
	if err != nil || extension.Manifest == nil || len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var types []cobra.Completion
	for _, t := range extension.Manifest.Types {
		types = append(types,
			cobra.CompletionWithDesc(diagnostic.Printable(t.ID()), diagnostic.Printable(t.DisplayName)))
	}
	return types, cobra.ShellCompDirectiveNoFileComp
}
