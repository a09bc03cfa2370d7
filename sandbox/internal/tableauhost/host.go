// Package tableauhost is the server's side of the stand-in for Tableau: the
// extension's pages, its data and what the workbench saves. Package views speaks the protocol.
package tableauhost

import (
	"bytes"
	"encoding/json"
	"net/http"
	"os"
	"sync/atomic"

	"extpkg/packager"
	"extpkg/packager/diagnostic"
	"extpkg/packager/trex"
	"extpkg/sandbox/internal/server"
)

const codeNotLoaded diagnostic.Code = "tableau-not-loaded"

// Options say what to serve.
type Options struct {
	// Path is a manifest, or a folder of them. Dir is that folder, or the manifest's.
	Path, Dir string
	// Data are CSV files.
	Data []string
	// Include and Sandboxed are those of trex.Options.
	Include   []string
	Sandboxed bool
}

// Host serves Tableau extensions.
type Host struct {
	options Options
	current atomic.Pointer[snapshot]
}

// New fails if a data file does not exist. Call Reload before use.
func New(options Options) (*Host, error) {
	for _, file := range options.Data {
		if _, err := os.Stat(file); err != nil {
			return nil, err
		}
	}
	return &Host{options: options}, nil
}

// Workbench names the views of the stand-in.
func (h *Host) Workbench() string { return "tableau" }

// Diagnostics are those of pkg check.
func (h *Host) Diagnostics() diagnostic.List { return h.current.Load().found }

// Reload reads the manifests and their pages again.
func (h *Host) Reload() {
	loaded, err := packager.Load(h.options.Path)
	if extension, ok := loaded.(*trex.Extension); ok && err == nil {
		h.current.Store(newSnapshot(extension))
		return
	}
	gone := diagnostic.InFile(diagnostic.Error, codeNotLoaded, ".",
		"%s is no longer a Tableau extension", h.options.Path)
	h.current.Store(&snapshot{found: diagnostic.List{gone}})
}

// Routes adds the workbench's API, the pages, and manifests that point at them.
func (h *Host) Routes(api, pages *http.ServeMux) {
	api.Handle("GET /api/tableau", server.JSON(h.describe))
	api.Handle("PUT /api/tableau/saved", server.JSON(h.save))
	api.Handle("POST /api/tableau/data", server.JSON(h.receiveFile))
	pages.HandleFunc("GET "+manifestRoute+"{file...}", func(w http.ResponseWriter, r *http.Request) {
		h.current.Load().serveManifest(w, r)
	})
	pages.HandleFunc("GET /", func(w http.ResponseWriter, r *http.Request) { h.current.Load().serveFile(w, r) })
}

func (h *Host) describe(*http.Request, struct{}) (any, error) {
	saved, err := readState(h.options.Dir)
	if err != nil {
		return nil, err
	}
	tables, faults := loadWorksheets(dataFiles(h.options.Dir, h.options.Data), saved)
	extensions := h.current.Load().describe(saved.Locale)
	return map[string]any{"extensions": extensions, "saved": saved.text, "tables": tables, "faults": faults}, nil
}

func (h *Host) save(_ *http.Request, saved json.RawMessage) (any, error) {
	var text bytes.Buffer
	if err := json.Indent(&text, saved, "", "  "); err != nil {
		return nil, err
	}
	return struct{}{}, writeState(h.options.Dir, append(text.Bytes(), '\n'))
}

type droppedFile struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

func (h *Host) receiveFile(_ *http.Request, file droppedFile) (any, error) {
	name, err := addData(h.options.Dir, file.Name, file.Content)
	return map[string]string{"name": name}, err
}
