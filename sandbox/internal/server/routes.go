package server

import (
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"extpkg/views"
)

const workbenchPage = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>pkg</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/pkg/%[1]s/main.css">
<body><script src="/pkg/%[1]s/main.js"></script></body>
</html>
`

// handlers returns those of the workbench's port and of the port of the author's pages.
func (s *server) handlers() (workbench, pages http.Handler) {
	apiMux := http.NewServeMux()
	apiMux.Handle("GET /api/state", JSON(s.state))
	apiMux.Handle("GET /api/events", &s.changes)
	apiMux.Handle("POST /api/syntax", JSON(checkSyntax))
	pagesMux := http.NewServeMux()
	pagesMux.HandleFunc(AssetsRoute, ServeAssets)
	s.host.Routes(apiMux, pagesMux)

	workbenchMux := http.NewServeMux()
	workbenchMux.Handle("/api/", SameOriginOnly(apiMux))
	workbenchMux.HandleFunc("GET /{$}", s.serveWorkbench)
	workbenchMux.Handle("/", s.withoutWorkbenchOrigin(pagesMux))
	return workbenchMux, pagesMux
}

func (s *server) state(r *http.Request, _ struct{}) (any, error) {
	return map[string]any{"diagnostics": s.host.Diagnostics().Sorted(), "pagesOrigin": s.pagesOrigin(r)}, nil
}

func (s *server) serveWorkbench(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Security-Policy", "script-src 'self'; object-src 'none'; frame-ancestors 'none'")
	ServeFile(w, r, "index.html", fmt.Appendf(nil, workbenchPage, s.host.Workbench()))
}

// withoutWorkbenchOrigin lets the author's pages answer on the workbench's port, but never run with its origin.
func (s *server) withoutWorkbenchOrigin(pages http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Sec-Fetch-Mode") == "navigate" {
			http.Redirect(w, r, s.pagesOrigin(r)+r.URL.RequestURI(), http.StatusTemporaryRedirect)
			return
		}
		w.Header().Set("Content-Security-Policy", "sandbox allow-scripts")
		pages.ServeHTTP(w, r)
	})
}

func hostname(r *http.Request) string { return strings.ToLower((&url.URL{Host: r.Host}).Hostname()) }

func (s *server) pagesOrigin(r *http.Request) string {
	return "http://" + net.JoinHostPort(hostname(r), strconv.Itoa(s.pagesPort))
}

// AssetsRoute is the pattern under which ServeAssets answers.
const AssetsRoute = "GET /pkg/{name...}"

// ServeAssets answers with the script or style sheet that the URL names.
func ServeAssets(w http.ResponseWriter, r *http.Request) { ServeAsset(w, r, r.PathValue("name")) }

// ServeAsset answers with a script or style sheet of package views.
func ServeAsset(w http.ResponseWriter, r *http.Request, name string) {
	text, err := views.Asset(name)
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotFound)
		return
	}
	ServeFile(w, r, name, []byte(text))
}
