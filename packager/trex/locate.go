package trex

import (
	"errors"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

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
	around := project{given, "."}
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
		around = project{parent, path.Join(filepath.Base(dir), around.given)}
	}
	return around
}

// location is where in the project a manifest's page lies.
type location struct {
	page string
	// webRoot is the folder that the url's "/" stands for, or "" if only its end matched.
	webRoot string
	// wrongCase is true if the url spells the page in another letter case.
	wrongCase bool
}

// pagePaths returns the files that a server may answer an address with.
func pagePaths(address string) []string {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" {
		return nil
	}
	name := strings.TrimPrefix(path.Clean("/"+parsed.Path), "/")
	switch {
	case webpage.IsHTML(name):
		return []string{name}
	case name == "" || strings.HasSuffix(parsed.Path, "/"):
		return []string{path.Join(name, "index.html")}
	}
	return []string{name + ".html", name + "/index.html"}
}

// locate finds the longest end of the url's path that names a file, nearest to the manifest.
func (p project) locate(m *Manifest) (location, bool) {
	home := path.Join(p.given, path.Dir(m.Source.Name))
	for _, name := range pagePaths(m.URL) {
		for end, more := name, true; more; _, end, more = strings.Cut(end, "/") {
			for _, folder := range p.foldersFor(home, end) {
				found := location{page: path.Join(folder, end)}
				_, err := p.tree.FindFile(found.page)
				if fault, ok := errors.AsType[*filetree.FindError](err); ok && fault.Fault == filetree.WrongCase {
					found.page, found.wrongCase, err = fault.Actual, true, nil
				}
				if end == name {
					found.webRoot = folder
				}
				if err == nil {
					return found, true
				}
			}
		}
	}
	return location{}, false
}

// foldersFor returns where the end of a url's path may start. A bare file
// name such as index.html says too little to be sought above the given folder.
func (p project) foldersFor(home, end string) []string {
	folders := []string{home}
	for folder := home; folder != "." && (folder != p.given || strings.Contains(end, "/")); {
		folder = path.Dir(folder)
		folders = append(folders, folder)
	}
	for _, usual := range []string{"dist", "build", "public", "src"} {
		folders = append(folders, path.Join(home, usual))
	}
	return folders
}

// checkAbsentPage warns of a page that is plainly meant to lie beside its manifest:
// a page there has nearly its name, or the url names that very folder.
func (p project) checkAbsentPage(m *Manifest, found *findings) {
	names := pagePaths(m.URL)
	if len(names) != 1 || !localPattern().MatchString(m.URL) {
		return
	}
	home, file := path.Join(p.given, path.Dir(m.Source.Name)), path.Base(names[0])
	hint := ""
	_, err := p.tree.Find(path.Join(home, file))
	if fault, ok := errors.AsType[*filetree.FindError](err); ok && webpage.IsHTML(p.tree.Nearest(fault)) {
		hint = `did you mean "` + path.Base(p.tree.Nearest(fault)) + `"?`
	}
	children, _ := p.tree.List(home) // the manifest was read from it
	holdsPages := slices.ContainsFunc(children, func(child os.DirEntry) bool { return webpage.IsHTML(child.Name()) })
	if hint != "" || holdsPages && home != "." && path.Base(path.Dir(names[0])) == path.Base(home) {
		found.warn(codePage, m.urlElement().valueAt(), hint, "the page %q is not beside the manifest", file)
	}
}
