// Package tagshost is the Adobe Tags side of pkg serve.
package tagshost

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"

	"extpkg/packager"
	"extpkg/packager/diagnostic"
	"extpkg/packager/library"
	"extpkg/packager/tags"
	"extpkg/sandbox/internal/runner"
	"extpkg/sandbox/internal/server"
	"extpkg/sandbox/internal/viewhost"
)

// Vendor opens Adobe Tags extensions for pkg serve. Its fields are the commands that the workbench offers.
type Vendor struct {
	Evaluate library.Evaluator
	// Run returns the report of pkg run.
	Run func(context.Context, runner.RunJob) (any, error)
}

// host serves one extension.
type host struct {
	vendor  Vendor
	project server.Project
	// dir is the extension's folder, and otherDirs are those of project.With.
	dir       string
	otherDirs []string
	current   atomic.Pointer[snapshot]
	// saving makes the check for a conflict and the write one step.
	saving sync.Mutex
}

// Open implements server.Vendor.
func (v Vendor) Open(loaded packager.Extension, project server.Project) (server.Host, error) {
	extension, ok := loaded.(*tags.Extension)
	switch {
	case !ok:
		return nil, server.ErrOtherVendor
	case extension.Tree.Dir() == "":
		return nil, errors.New("a zip cannot be served; name the extension's folder")
	case len(project.Data) > 0 || project.Load.Sandboxed:
		return nil, errors.New("--data and --sandboxed are for Tableau extensions, and this is an Adobe Tags extension")
	}
	h := &host{vendor: v, project: project, dir: extension.Tree.Dir()}
	others, err := h.loadOthers()
	if err != nil {
		return nil, err
	}
	for _, other := range others {
		if dir := other.Tree.Dir(); dir != "" {
			h.otherDirs = append(h.otherDirs, dir)
		}
	}
	return h, nil
}

// loadOthers returns the extensions of --with, up to the first that cannot be loaded.
func (h *host) loadOthers() ([]*tags.Extension, error) {
	var others []*tags.Extension
	for _, dir := range h.project.With {
		other, err := packager.LoadTags(dir)
		if err != nil {
			return others, fmt.Errorf("--with: %w", err)
		}
		others = append(others, other)
	}
	return others, nil
}

func (*host) Workbench() string { return "tags" }

func (h *host) Folders() []string { return append([]string{h.dir}, h.otherDirs...) }

func (h *host) Reload() { h.current.Store(h.newSnapshot()) }

// Diagnostics returns the findings of pkg check, and those of the property.
func (h *host) Diagnostics() diagnostic.List { return h.current.Load().diagnostics() }

// Routes adds the JSON routes, and those that Adobe's sandbox has.
func (h *host) Routes(api, pages *http.ServeMux) {
	api.Handle("GET /api/extensions", server.JSON(h.describeExtensions))
	api.Handle("POST /api/preview", server.JSON(h.preview))
	api.Handle("POST /api/run", server.JSON(h.run))
	api.Handle("POST /api/verify", server.JSON(h.verify))
	api.Handle("POST /api/compare", server.JSON(compare))
	api.Handle("POST /api/locate", server.JSON(h.locate))
	api.Handle("GET /api/property", server.JSON(h.readProperty))
	api.Handle("PUT /api/property", server.JSON(h.saveProperty))

	pages.Handle("GET "+libraryPath, h.fromLibrary(serveLibrary))
	pages.Handle("GET /files/", h.fromLibrary(serveLibraryFile))
	pages.Handle("GET "+testPagePath, h.fromSnapshot(serveTestPage))
	pages.Handle("GET "+responderPath, server.SameOriginOnly(h.fromSnapshot(serveResponder)))
	pages.Handle("GET "+stubsPath, h.fromSnapshot(serveStubs))
	pages.Handle("GET /hostedLibFiles/{name}/{version}/{file...}", h.fromSnapshot(serveHostedFile))
	viewhost.AddRoutes(pages, func(name string) *tags.Extension { return h.current.Load().named(name) })
}

// snapshotHandler answers a request from one reading of the extension.
type snapshotHandler func(http.ResponseWriter, *http.Request, *snapshot)

func (h *host) fromSnapshot(serve snapshotHandler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { serve(w, r, h.current.Load()) })
}

// fromLibrary lets other sites load only a web library, which is public once published.
// An edge library never leaves Adobe's servers, and holds the saved secrets.
func (h *host) fromLibrary(serve snapshotHandler) http.Handler {
	return h.fromSnapshot(func(w http.ResponseWriter, r *http.Request, s *snapshot) {
		var handler http.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { serve(w, r, s) })
		if !s.isWeb() {
			handler = server.SameOriginOnly(handler)
		}
		handler.ServeHTTP(w, r)
	})
}
