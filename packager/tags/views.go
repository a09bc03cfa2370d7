package tags

import (
	"errors"
	"path"
	"slices"
	"strings"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/manifest"
)

type views struct {
	files []archive.File
	found diagnostic.List
	notes []string
}

// Views returns the files of the view folder as they ship, by their path under it.
func (e *Extension) Views() map[string]archive.File {
	byPath := map[string]archive.File{}
	for _, file := range e.views().files {
		byPath[strings.TrimPrefix(file.Path, e.Manifest.ViewBasePath+"/")] = file
	}
	return byPath
}

func (e *Extension) loadViews() views {
	if e.Manifest == nil || e.Manifest.ViewBasePath == "" {
		return views{}
	}
	folder, files := e.Manifest.ViewBasePath, e.newFinder()
	hasViews := slices.ContainsFunc(e.Manifest.Types, func(t *manifest.Type) bool { return t.ViewPath != "" })
	if _, err := e.findFolder(folder); err != nil && !hasViews {
		return views{}
	}
	if _, ok := files.find(e.Manifest.Root.Get("viewBasePath"), folder, e.findFolder); !ok {
		return views{found: files.findings()}
	}
	pages := e.findPages(files)
	loaded := e.loadPages(pages)
	loaded.found = slices.Concat(loaded.found, files.findings(), e.nodeModulesAmong(loaded.files))
	return loaded
}

func (e *Extension) findFolder(name string) (filetree.Entry, error) {
	entry, err := e.Tree.Find(name)
	if err == nil && !entry.IsDir {
		err = &filetree.FindError{Fault: filetree.Unreadable, Path: name, Cause: errors.New("it is not a folder")}
	}
	return entry, err
}

func (e *Extension) findPages(files *finder) []string {
	var pages []string
	for _, t := range e.Manifest.Types {
		at := t.Node.Get("viewPath")
		if path.Ext(t.ViewFile()) != ".html" {
			continue
		}
		entry, ok := files.find(at, path.Join(e.Manifest.ViewBasePath, t.ViewFile()), e.Tree.FindFile)
		if ok && slices.ContainsFunc(strings.Split(t.ViewFile(), "/"), isHidden) {
			files.found.Add(e.Manifest.Source.Error(codeFileOutside, at.Start, at.End, "the view %q will not be in the zip", t.ViewFile()).
				WithHint("only files inside viewBasePath ship, and none whose name starts with a dot"))
		} else if ok {
			pages = append(pages, entry.Path)
		}
	}
	slices.Sort(pages)
	return slices.Compact(pages)
}

func isHidden(name string) bool { return strings.HasPrefix(path.Base(name), ".") }

func (e *Extension) loadPages([]string) views {
	var loaded views
	entries, faults := e.Tree.Walk(e.Manifest.ViewBasePath, func(name string, _ bool) bool { return isHidden(name) })
	for _, entry := range entries {
		loaded.files = append(loaded.files, archive.FromTree(e.Tree, entry))
	}
	for _, err := range faults {
		loaded.found.Add(diagnostic.InFile(diagnostic.Error, codeFileUnreadable, e.Manifest.ViewBasePath, "%v", err))
	}
	return loaded
}

func (e *Extension) nodeModulesAmong(files []archive.File) diagnostic.List {
	count, size := 0, int64(0)
	for _, file := range files {
		if strings.Contains("/"+strings.TrimPrefix(file.Path, e.Manifest.ViewBasePath+"/"), "/node_modules/") {
			count, size = count+1, size+file.Size
		}
	}
	if count == 0 {
		return nil
	}
	at := e.Manifest.Root.Get("viewBasePath")
	return diagnostic.List{e.Manifest.Source.Warning(codeViewNodeModules, at.Start, at.End,
		"node_modules lies among the views, and ships with them (%s, %s)", diagnostic.Plural(count, "file"), diagnostic.Size(size)).
		WithHint("move it out of the view folder, and copy in only what the views load")}
}
