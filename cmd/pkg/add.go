package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"extpkg/packager/manifest"
	"extpkg/packager/scaffold"
)

func newAddCommand(a *app) *cobra.Command {
	kinds := scaffold.TypeKinds()
	words := slices.Sorted(maps.Keys(kinds))
	cmd := &cobra.Command{
		Use:   "add KIND NAME",
		Short: "Add a type to an Adobe Tags extension",
		Long: "Write a module and a view, and add their entry to the manifest.\nKIND is one of " +
			strings.Join(words, ", ") + ".",
		Example: `  pkg add action send-beacon
  pkg add data-element page-name
  pkg add configuration`,
		Args: arguments(1, 2), ValidArgs: words,
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		kind, known := kinds[args[0]]
		// The manifest's own keys, such as dataElements, are taken too.
		for _, candidate := range kinds {
			if string(candidate) == args[0] {
				kind, known = candidate, true
			}
		}
		switch {
		case !known:
			return usagef("%q is not a kind; choose one of %s", args[0], strings.Join(words, ", "))
		case len(args) == 1 && kind != manifest.Configuration:
			return usagef("the %s needs a name, as in 'pkg add %[1]s my-%[1]s'", args[0])
		}
		added, err := scaffold.Add(a.path("."), kind, args[len(args)-1])
		if err != nil {
			return err
		}
		for _, name := range added.Files {
			fmt.Fprintln(a.stdout, "created", name)
		}
		fmt.Fprintln(a.stdout, "changed", manifest.FileName)
		if len(added.Unbuilt) > 0 {
			fmt.Fprintf(a.stderr, "The extension's own build must now make %s.\n", strings.Join(added.Unbuilt, " and "))
		}
		return nil
	}
	return cmd
}
