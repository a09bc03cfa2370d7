package trex

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/internal/webpage"
)

// maxClimb is how many folders above the given one a page or its files may lie.
const maxClimb = 6

// project is the given tree with the folders above it, as far as the repository's root.
type project struct {
	tree *filetree.Tree
	// given is the path of the given tree in it.
	given string
}

func projectAround(given *filetree.Tree) project {
	around := project{tree: given, given: "."}
	if given.Dir() == "" {
		return around
	}
	for range maxClimb {
		dir := around.tree.Dir()
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil || filepath.Dir(dir) == dir {
			break
		}
		parent, err := filetree.Folder(filepath.Dir(dir))
		if err != nil {
			break
		}
		if _, err := parent.Find(filepath.Base(dir)); err != nil {
			break
		}
		around = project{tree: parent, given: path.Join(filepath.Base(dir), around.given)}
	}
	return around
}

// homeOf returns the folder of a manifest.
func (p project) homeOf(m *Manifest) string { return path.Join(p.given, path.Dir(m.Source.Name)) }

// display returns a name as the user knows it: from the given folder.
func (p project) display(name string) string { return webpage.Relative(p.given, name) }

// rebase names the files of findings from the given folder.
func (p project) rebase(found diagnostic.List) diagnostic.List {
	found = slices.Clone(found)
	for i := range found {
		if found[i].File != "" {
			found[i].File = p.display(found[i].File)
		}
	}
	return found
}

// isInside reports whether a name is a folder or lies below it.
func isInside(folder, name string) bool {
	return folder == "." || name == folder || strings.HasPrefix(name, folder+"/")
}

// commonFolder returns the nearest folder at or above the given one that holds name.
func commonFolder(folder, name string) string {
	for !isInside(folder, name) {
		folder = path.Dir(folder)
	}
	return folder
}
