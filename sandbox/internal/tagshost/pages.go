package tagshost

import (
	"net/http"
	"path"
	"slices"
	"strings"

	"extpkg/packager/archive"
	"extpkg/sandbox/internal/server"
	"extpkg/sandbox/internal/viewhost"
	"extpkg/transforms/jsontree"
)

const (
	libraryPath = "/launch-EN00000000000000000000000000000000.js"
	maxPageSize = 16 << 20
)

const defaultLibraryPage = `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>Test page</title><script src="` + libraryPath + `"></script></head>
<body style="font: 15px/1.5 system-ui, sans-serif; margin: 2rem">
<h1>Test page</h1>
<p>Your library runs on this page. To use a page of your own, save it as <code>.sandbox/libSandbox.html</code>.</p>
<p><button>A button</button> <a href="#link">A link</a> <label>A field <input></label></p>
<script>window._satellite?.pageBottom?.();</script>
</body>
</html>
`

func (h *Host) serveLibrary(w http.ResponseWriter, r *http.Request) {
	built, found := h.current.Load().library()
	script := "console.error(" +
		jsontree.NewString("pkg cannot build the library:\n"+found.Text(false)).JavaScript("") + ");"
	if built != nil {
		script = built.Script
	}
	server.ServeFile(w, r, libraryPath, []byte(script))
}

func (h *Host) serveLibraryPage(w http.ResponseWriter, r *http.Request) {
	page, tree := defaultLibraryPage, h.current.Load().extension.Tree
	if entry, err := tree.FindFile(".sandbox/libSandbox.html"); err == nil && entry.LinksOut == "" {
		source, err := tree.ReadSource(entry.Path, maxPageSize)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		page = source.Text
	}
	server.ServeFile(w, r, "page.html", []byte(viewhost.InsertFirst(page, `<script src="/pkg/bridge/probe.js"></script>`)))
}

func (h *Host) serveLibraryFile(w http.ResponseWriter, r *http.Request) {
	s := h.current.Load()
	var files []archive.File
	if built, _ := s.library(); built != nil {
		files = built.Files
	}
	i := slices.IndexFunc(files, func(file archive.File) bool { return "/"+file.Path == r.URL.Path })
	if i < 0 || strings.Contains(r.URL.Path, "/.") || viewhost.LeadsOut(s.extension.Tree, ".sandbox"+r.URL.Path) {
		http.NotFound(w, r)
		return
	}
	viewhost.ServeFile(w, r, files[i])
}

func (h *Host) serveHostedFile(w http.ResponseWriter, r *http.Request) {
	if extension := h.current.Load().named(r.PathValue("name")); extension != nil {
		asked := r.PathValue("file")
		for _, name := range []string{asked, strings.TrimSuffix(asked, ".min.js") + ".js"} {
			for _, file := range extension.HostedFiles() {
				if (path.Base(file.Path) == name || file.Path == name) && !viewhost.LeadsOut(extension.Tree, file.Path) {
					viewhost.ServeFile(w, r, file)
					return
				}
			}
		}
	}
	http.NotFound(w, r)
}
