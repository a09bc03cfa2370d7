package replay

import (
	"fmt"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
)

const maxOwnersNamed = 20

// findings merges a problem that many components share into one diagnostic, which names their rules.
type findings struct {
	order  diagnostic.List
	owners map[diagnostic.Diagnostic][]string
}

func (f *findings) add(found diagnostic.Diagnostic, owner string) {
	if f.owners == nil {
		f.owners = map[diagnostic.Diagnostic][]string{}
	}
	if f.owners[found] == nil {
		f.order.Add(found)
	}
	f.owners[found] = append(f.owners[found], owner)
}

func (f *findings) list() diagnostic.List {
	var list diagnostic.List
	for _, found := range f.order {
		owners := slices.Compact(f.owners[found])
		found.Message += "; in " + strings.Join(owners[:min(len(owners), maxOwnersNamed)], ", ")
		if len(owners) > maxOwnersNamed {
			found.Message += fmt.Sprintf(" and %d more", len(owners)-maxOwnersNamed)
		}
		list.Add(found)
	}
	return list
}
