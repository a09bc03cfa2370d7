package tagshost

import (
	"net/http"
	"path"
	"regexp"
	"slices"
	"strings"

	"extpkg/packager/archive"
	"extpkg/packager/filetree"
	"extpkg/packager/textfile"
	"extpkg/sandbox/internal/server"
	"extpkg/transforms/jsontree"
)

const (
	libraryPath = "/launch-EN00000000000000000000000000000000.js"
	bridgePath  = "/extensionbridge/extensionbridge.min.js"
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

// withProbe adds the script that reports to the workbench, without moving any line.
func withProbe(page string) string {
	start := regexp.MustCompile(`(?is)^(\s|<!--.*?-->|<!doctype[^>]*>|<html[^>]*>|<head(\s[^>]*)?>)*`).FindString(page)
	return start + `<script src="/pkg/bridge/probe.js"></script>` + page[len(start):]
}

func withLocalBridge(text string) string {
	const onCDN = "//assets.adobedtm.com/activation/reactor/extensionbridge/extensionbridge"
	var pairs []string
	for _, scheme := range []string{"https:", "http:", ""} {
		pairs = append(pairs, scheme+onCDN+".min.js", bridgePath, scheme+onCDN+".js", bridgePath)
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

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
	server.ServeFile(w, r, "page.html", []byte(withProbe(page)))
}

func (h *Host) serveLibraryFile(w http.ResponseWriter, r *http.Request) {
	s := h.current.Load()
	var files []archive.File
	if built, _ := s.library(); built != nil {
		files = built.Files
	}
	i := slices.IndexFunc(files, func(file archive.File) bool { return "/"+file.Path == r.URL.Path })
	if i < 0 || strings.Contains(r.URL.Path, "/.") || leadsOut(s.extension.Tree, ".sandbox"+r.URL.Path) {
		http.NotFound(w, r)
		return
	}
	serve(w, r, files[i])
}

func (h *Host) serveHostedFile(w http.ResponseWriter, r *http.Request) {
	if extension := h.current.Load().named(r.PathValue("name")); extension != nil {
		asked := r.PathValue("file")
		for _, name := range []string{asked, strings.TrimSuffix(asked, ".min.js") + ".js"} {
			for _, file := range extension.HostedFiles() {
				if (path.Base(file.Path) == name || file.Path == name) && !leadsOut(extension.Tree, file.Path) {
					serve(w, r, file)
					return
				}
			}
		}
	}
	http.NotFound(w, r)
}

func (h *Host) serveView(w http.ResponseWriter, r *http.Request) {
	if extension := h.current.Load().named(r.PathValue("name")); extension != nil {
		if file, ok := extension.Views()[r.PathValue("file")]; ok && !leadsOut(extension.Tree, file.Path) {
			serve(w, r, file)
			return
		}
	}
	http.NotFound(w, r)
}

func leadsOut(tree *filetree.Tree, name string) bool {
	entry, _ := tree.Find(name) // a compiled file is not in the tree, and leads nowhere
	return entry.LinksOut != ""
}

func serve(w http.ResponseWriter, r *http.Request, file archive.File) {
	content, err := file.Read()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	switch path.Ext(file.Path) {
	case ".html":
		content = []byte(withProbe(withLocalBridge(textfile.Decode(content))))
	case ".js":
		content = []byte(withLocalBridge(textfile.Decode(content)))
	}
	server.ServeFile(w, r, file.Path, content)
}
