// Package links warns of links that make files ship from outside the extension's folder.
// It is shared by both vendors.
package links

import (
	"fmt"
	"strings"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
)

const codeLinksOut diagnostic.Code = "file-links-out"

// Check warns once for each link through which any of the files was read.
func Check(files []archive.File) diagnostic.List {
	var found diagnostic.List
	for _, file := range files {
		found.Add(checkEntry(file.Source)...)
	}
	return found.Sorted()
}

// CheckNames is Check for source files whose content ships in compiled form.
func CheckNames(tree *filetree.Tree, names []string) diagnostic.List {
	var found diagnostic.List
	for _, name := range names {
		if entry, err := tree.Find(name); err == nil {
			found.Add(checkEntry(entry)...)
		}
	}
	return found.Sorted()
}

func checkEntry(entry filetree.Entry) diagnostic.List {
	// Package managers install packages as links by design.
	if entry.Link == "" || strings.Contains("/"+entry.Link+"/", "/node_modules/") {
		return nil
	}
	message := "this link ships a file from outside the extension's folder"
	if entry.Link != entry.Path {
		message = "this link ships a folder from outside the extension's folder"
	}
	hint := fmt.Sprintf("it leads to %s; copy that in if it should be published, or remove the link", entry.LinksOut)
	warning := diagnostic.InFile(diagnostic.Warning, codeLinksOut, entry.Link, "%s", message)
	return diagnostic.List{warning.WithHint(hint)}
}
