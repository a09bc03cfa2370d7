// Package webpage checks HTML pages with all that they load, bundles those
// written in modern source, and lists the files that ship.
package webpage

import (
	"errors"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
)

const maxTextSize = 64 << 20

// Request names pages and the folder that ships with them. All paths are the tree's.
type Request struct {
	Tree   *filetree.Tree
	Folder string
	Pages  []string
	// Skip accepts what in Folder does not ship. It may be nil.
	Skip func(name string, isDir bool) bool
	// SelfHosted says that the author hosts the files: whatever a page of
	// Folder loads ships too, wherever in the tree it lies.
	SelfHosted bool
	// WebRoot is the folder that such a host serves at "/", or "" if that is not known.
	WebRoot string
	// SourceMaps adds a linked source map to each bundled script and style sheet.
	SourceMaps bool
}

// Site is the answer to a Request.
type Site struct {
	// Files are as they ship, in order of path.
	Files []archive.File
	// Pages holds the requested pages that could be read, and those of Folder that their scripts name.
	Pages       map[string]*Page
	Diagnostics diagnostic.List
	Notes       []string
	// UsesWebRoot is true if a page loads a file by a path that starts with "/".
	UsesWebRoot bool
}

// loader holds what pages share, so that each file is read and parsed once.
type loader struct {
	Request
	scripts, sheets sync.Map
	usesPublic      atomic.Bool
}

func once[T any](cache *sync.Map, key string, compute func() T) T {
	value, _ := cache.LoadOrStore(key, sync.OnceValue(compute))
	return value.(func() T)()
}

// Load reads the pages in parallel. It writes nothing.
func Load(request Request) *Site {
	l := &loader{Request: request}
	if l.Skip == nil {
		l.Skip = func(string, bool) bool { return false }
	}
	site := &Site{Pages: map[string]*Page{}}
	var entries []filetree.Entry
	var faults []error
	var walking sync.WaitGroup
	walking.Go(func() { entries, faults = l.Tree.Walk(l.Folder, l.Skip) })
	requested := l.readPages(l.Pages)
	walking.Wait()
	for _, err := range faults {
		name := l.Folder
		if fault, ok := errors.AsType[*filetree.FindError](err); ok {
			name = fault.Path
		}
		site.Diagnostics.Add(diagnostic.InFile(diagnostic.Error, codeUnreadable, name, "%v", err))
	}
	var others []*Page
	if l.SelfHosted || slices.ContainsFunc(requested, (*Page).needsBundle) {
		others = l.readPages(l.otherPages(entries))
	}
	built := l.bundle(requested, others)
	site.Diagnostics.Add(built.found...)
	site.Notes = built.notes
	site.report(requested, others)
	site.ship(l, entries, slices.Concat(requested, others), built)
	return site
}

func (l *loader) readPages(names []string) []*Page {
	pages := make([]*Page, len(names))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, name := range names {
		group.Go(func() error {
			pages[i] = l.readPage(name)
			return nil
		})
	}
	_ = group.Wait() // faults are findings of the pages
	return pages
}

func (l *loader) otherPages(entries []filetree.Entry) (names []string) {
	for _, entry := range entries {
		if IsHTML(entry.Path) && !slices.Contains(l.Pages, entry.Path) {
			names = append(names, entry.Path)
		}
	}
	return names
}

// IsHTML reports whether a file is named as a page.
func IsHTML(name string) bool {
	return slices.Contains([]string{".html", ".htm"}, strings.ToLower(path.Ext(name)))
}

// report keeps the findings of the requested pages, and of the dialogs that they open.
// Any other page in the folder may have nothing to do with the extension.
func (s *Site) report(requested, others []*Page) {
	dialogs := slices.DeleteFunc(slices.Clone(others), func(other *Page) bool {
		name := path.Base(other.path)
		return name == "index.html" || !slices.ContainsFunc(requested, func(p *Page) bool { return p.Mentions(name) })
	})
	for _, page := range slices.Concat(requested, dialogs) {
		s.Diagnostics.Add(page.found...)
		if page.Source != nil {
			s.Pages[page.path] = page
		}
	}
	s.Diagnostics = s.Diagnostics.Sorted()
}

func (s *Site) ship(l *loader, entries []filetree.Entry, pages []*Page, built bundle) {
	loaded := map[string]bool{}
	for _, page := range pages {
		s.UsesWebRoot = s.UsesWebRoot || page.usesWebRoot
		for _, entry := range page.loads {
			if !loaded[entry.Path] && l.SelfHosted {
				entries = append(entries, entry)
			}
			loaded[entry.Path] = true
		}
	}
	files := built.files
	for _, entry := range entries {
		if loaded[entry.Path] || !built.replaces(entry.Path) {
			file := archive.FromTree(l.Tree, entry)
			file.Path = l.shippedPath(entry.Path)
			files = append(files, file)
		}
	}
	s.Files = archive.Sorted(files)
}
