// Package tagshost is the Adobe Tags side of pkg serve.
package tagshost

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"sync"
	"sync/atomic"

	"extpkg/packager"
	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/library"
	"extpkg/packager/manifest"
	"extpkg/packager/tags"
	"extpkg/sandbox/internal/runner"
	"extpkg/sandbox/internal/server"
	"extpkg/sandbox/internal/viewhost"
)

const codeServe diagnostic.Code = "serve-failed"

// Options are what the host needs of its caller.
type Options struct {
	Dir, Engine string
	With        []string
	Evaluate    library.Evaluator
	Run         func(*http.Request, runner.RunJob) (any, error)
}

// Host serves one extension.
type Host struct {
	options Options
	current atomic.Pointer[snapshot]
	// saving makes the check for a conflict and the write one step.
	saving sync.Mutex
}

// snapshot is one reading of the folder. Each part is worked out when it is first asked for.
type snapshot struct {
	extension *tags.Extension
	// available is empty while the manifest is unreadable.
	available func() []*tags.Extension
	library   func() (*library.Library, diagnostic.List)
	findings  func() diagnostic.List
}

// New returns a host. Reload must follow.
func New(options Options) (*Host, error) {
	h := &Host{options: options}
	_, err := h.others()
	return h, err
}

func (h *Host) others() ([]*tags.Extension, error) {
	var others []*tags.Extension
	for _, dir := range h.options.With {
		other, err := packager.LoadTags(dir)
		if err != nil {
			return others, fmt.Errorf("--with: %w", err)
		}
		others = append(others, other)
	}
	return others, nil
}

// Workbench names the host's pages in package views.
func (*Host) Workbench() string { return "tags" }

// Reload reads the extension again.
func (h *Host) Reload() {
	tree, err := filetree.Folder(h.options.Dir)
	if err != nil {
		// The folder is gone; reading it as it is reports that.
		tree = filetree.New(os.DirFS(h.options.Dir))
	}
	s := &snapshot{extension: tags.Load(tree)}
	others := sync.OnceValues(h.others)
	s.available = sync.OnceValue(func() []*tags.Extension {
		if s.extension.Manifest == nil {
			return nil
		}
		with, _ := others() // the library's findings tell of it
		return library.Available(s.extension, with)
	})
	s.library = sync.OnceValues(func() (*library.Library, diagnostic.List) {
		return h.buildLibrary(s.extension, others)
	})
	s.findings = sync.OnceValue(func() diagnostic.List {
		_, found := s.library()
		return slices.Concat(s.extension.Check(), found)
	})
	h.current.Store(s)
}

func (h *Host) buildLibrary(
	extension *tags.Extension, others func() ([]*tags.Extension, error),
) (*library.Library, diagnostic.List) {
	property, found := library.FindProperty(extension.Tree, h.options.Evaluate)
	if found.HasErrors() || extension.Manifest != nil && extension.Manifest.Platform == manifest.Mobile {
		return nil, found
	}
	with, withErr := others()
	built, more, err := library.Build(extension,
		library.Options{Property: property, With: with, Engine: h.options.Engine, EveryModule: true})
	if err := errors.Join(withErr, err); err != nil {
		more.Add(diagnostic.InFile(diagnostic.Error, codeServe, manifest.FileName, "%v", err))
	}
	return built, append(found, more...)
}

// Diagnostics returns the findings of pkg check, and those of the property.
func (h *Host) Diagnostics() diagnostic.List { return h.current.Load().findings() }

// Routes adds the JSON routes, and those that Adobe's sandbox has.
func (h *Host) Routes(api, pages *http.ServeMux) {
	api.Handle("GET /api/extensions", server.JSON(h.describeExtensions))
	api.Handle("POST /api/preview", server.JSON(h.preview))
	api.Handle("POST /api/run", server.JSON(h.run))
	api.Handle("GET /api/property", server.JSON(h.readProperty))
	api.Handle("PUT /api/property", server.JSON(h.saveProperty))
	pages.HandleFunc("GET "+libraryPath, h.serveLibrary)
	pages.HandleFunc("GET /libSandbox.html", h.serveLibraryPage)
	pages.HandleFunc("GET /files/", h.serveLibraryFile)
	pages.HandleFunc("GET /hostedLibFiles/{name}/{version}/{file...}", h.serveHostedFile)
	viewhost.AddRoutes(pages, func(name string) *tags.Extension { return h.current.Load().named(name) })
}

func (s *snapshot) named(name string) *tags.Extension {
	for _, extension := range s.available() {
		if extension.Manifest.Name == name {
			return extension
		}
	}
	return nil
}
