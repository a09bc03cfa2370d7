package trex

import (
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/internal/webpage"
)

// Site is a manifest's page with all that ships for it, by the paths of the zip.
type Site struct {
	Page  string
	Files []archive.File
	// Dir is the folder on disk where those paths start, or "" if the tree is not on disk.
	Dir string

	pages map[string]*webpage.Page
	found diagnostic.List
	notes []string
}

// placement is where a manifest's page was found, and that page's site.
type placement struct {
	location
	site func() *Site
}

// Site returns the files of a manifest's page, or nil if the page lives elsewhere.
func (e *Extension) Site(m *Manifest) *Site {
	if placed, ok := e.placements()[m]; ok {
		return placed.site()
	}
	return nil
}

// place finds each manifest's page. Manifests of one page share its site.
func (e *Extension) place() map[*Manifest]placement {
	placements, sites := map[*Manifest]placement{}, map[location]func() *Site{}
	for _, m := range e.Manifests {
		at, ok := e.project().locate(m)
		if !ok {
			continue
		}
		if sites[at] == nil {
			sites[at] = sync.OnceValue(func() *Site { return e.project().loadSite(at) })
		}
		placements[m] = placement{at, sites[at]}
	}
	return placements
}

func (p project) loadSite(at location) *Site {
	root := path.Dir(at.page)
	loaded := webpage.Load(webpage.Request{
		Tree: p.tree, Folder: root, Pages: []string{at.page}, Skip: isForDevelopment, SelfHosted: true,
		WebRoot: at.webRoot,
	})
	if loaded.UsesWebRoot {
		root = at.webRoot
	}
	for _, file := range loaded.Files {
		for root != "." && !strings.HasPrefix(file.Path, root+"/") {
			root = path.Dir(root)
		}
	}
	site := &Site{Page: webpage.Relative(root, at.page), pages: loaded.Pages, found: p.rebase(loaded.Diagnostics),
		notes: loaded.Notes}
	for _, file := range loaded.Files {
		file.Path = strings.TrimPrefix(file.Path, root+"/")
		site.Files = append(site.Files, file)
	}
	if p.tree.Dir() != "" {
		site.Dir = filepath.Join(p.tree.Dir(), filepath.FromSlash(root))
	}
	return site
}

// rebase names the files of findings from the given folder.
func (p project) rebase(found diagnostic.List) diagnostic.List {
	found = slices.Clone(found)
	for i := range found {
		found[i].File = webpage.Relative(p.given, found[i].File)
	}
	return found
}

// isForDevelopment accepts what stays out of the zip unless a page loads it.
func isForDevelopment(name string, isDir bool) bool {
	base := strings.ToLower(path.Base(name))
	patterns := []string{
		"package.json", "package-lock.json", "npm-shrinkwrap.json", "*.lock", "*.lockb", "pnpm-*.yaml",
		"[jt]sconfig*.json",
		"webpack.*js", "vite.config.*", "vitest.config.*", "rollup.config.*", "babel.config.*", "eslint.config.*",
		"jest.config.*", "postcss.config.*", "prettier.config.*", "playwright.config.*", "gulpfile.js", "gruntfile.js",
		"makefile", "dockerfile", "readme*", "changelog*", "contributing*", "*.test.*", "*.spec.*js", "*.ts", "*.tsx",
		"*.scss", "*.js.map", "*.css.map", "*.log", "*.pem", "*.key", "*.pfx", "*.env", "*.trex", "*.zip",
		"*.twb", "*.twbx",
		"thumbs.db", "desktop.ini", "*~",
	}
	if isDir {
		patterns = []string{"node_modules", "test", "tests", "__tests__", "coverage", "__macosx"}
	}
	return strings.HasPrefix(base, ".") || slices.ContainsFunc(patterns, func(pattern string) bool {
		matches, _ := path.Match(pattern, base) // the patterns are well formed
		return matches
	})
}
