// Package archive writes repeatable zips. It is shared by both vendors.
package archive

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"extpkg/packager/filetree"
	"extpkg/packager/textfile"
)

// Options are the choices of a build that change the manifest. Only Tableau extensions have any.
type Options struct {
	// URL is where the page will be hosted.
	URL string
	// Icon is a PNG to embed in the manifest.
	Icon []byte
}

// Plan is one zip, not yet written.
type Plan struct {
	// Name is the zip's default file name.
	Name  string
	Files []File
	// Notes tell the author what was compiled or changed on the way.
	Notes []string
	// LeftOut names files that lie beside those that ship, and that --include could add.
	LeftOut []string
}

// File is one file as it ships.
type File struct {
	Path string
	Size int64
	Open func() (io.ReadCloser, error)
	// Source is the file in the extension's tree that this one copies. It is empty for generated content.
	Source filetree.Entry
}

// FromBytes returns a file whose content is at hand.
func FromBytes(path string, data []byte) File {
	return File{
		Path: path,
		Size: int64(len(data)),
		Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil },
	}
}

// FromTree returns a file that is read when it is needed.
func FromTree(tree *filetree.Tree, entry filetree.Entry) File {
	return File{
		Path:   entry.Path,
		Size:   entry.Size,
		Open:   func() (io.ReadCloser, error) { return tree.Open(entry) },
		Source: entry,
	}
}

// Read returns the whole content.
func (f File) Read() ([]byte, error) {
	content, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return textfile.ReadAll(content, maxFileSize)
}

// Sorted returns the files by path, keeping the first of those that share one.
func Sorted(files []File) []File {
	sorted := slices.Clone(files)
	slices.SortStableFunc(sorted, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
	return slices.CompactFunc(sorted, func(a, b File) bool { return a.Path == b.Path })
}
