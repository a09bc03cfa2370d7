package filetree

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
)

// maxEntries bounds a walk and a zip.
const maxEntries = 200_000

// Walk returns the files below a folder in order of name, and an error for each
// that cannot be read. It follows links, and does not enter what skip accepts.
func (t *Tree) Walk(dir string, skip func(name string, isDir bool) bool) ([]Entry, []error) {
	root, err := t.Find(dir)
	if err != nil {
		return nil, []error{err}
	}
	w := walk{tree: t, skip: skip}
	w.folder(root, nil)
	if w.seen > maxEntries {
		return nil, []error{unreadable(dir, fmt.Errorf("it holds more than the limit of %d files", maxEntries))}
	}
	return w.files, w.errs
}

type walk struct {
	tree  *Tree
	skip  func(name string, isDir bool) bool
	seen  int
	files []Entry
	errs  []error
}

func (w *walk) folder(dir Entry, above []string) {
	if location := w.tree.RealPath(dir.Path); location != "" {
		if slices.Contains(above, location) {
			w.errs = append(w.errs, unreadable(dir.Path, errors.New("it is a link to a folder that holds it")))
			return
		}
		above = append(above, location)
	}
	children, err := w.tree.List(dir.Path)
	if err != nil {
		w.errs = append(w.errs, unreadable(dir.Path, err))
	}
	for _, child := range children {
		w.seen++
		if w.seen > maxEntries {
			return
		}
		w.child(dir, child, above)
	}
}

func (w *walk) child(dir Entry, child fs.DirEntry, above []string) {
	entry, err := w.tree.enter(dir, child)
	if findErr, ok := errors.AsType[*FindError](err); ok {
		entry.Path = findErr.Path
	}
	switch {
	case w.skip(entry.Path, entry.IsDir):
	case err != nil:
		w.errs = append(w.errs, err)
	case entry.IsDir:
		w.folder(entry, above)
	default:
		w.files = append(w.files, entry)
	}
}
