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

func (s *server) handlers() (ui, pages http.Handler) {
	api, authored, own := http.NewServeMux(), http.NewServeMux(), http.NewServeMux()
	api.Handle("GET /api/state", JSON(func(r *http.Request, _ struct{}) (any, error) {
		return map[string]any{"diagnostics": s.host.Diagnostics().Sorted(), "pagesOrigin": s.pagesOrigin(r)}, nil
	}))
	api.Handle("GET /api/events", &s.changes)
	api.Handle("POST /api/syntax", JSON(checkSyntax))
	authored.HandleFunc(AssetsRoute, ServeAssets)
	s.host.Routes(api, authored)
	own.Handle("/api/", SameOriginOnly(api))
	own.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "script-src 'self'; object-src 'none'; frame-ancestors 'none'")
		ServeFile(w, r, "index.html", fmt.Appendf(nil, workbenchPage, s.host.Workbench()))
	})
	own.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		// The author's pages answer here too, but never run with the workbench's origin.
		if r.Header.Get("Sec-Fetch-Mode") == "navigate" {
			http.Redirect(w, r, s.pagesOrigin(r)+r.URL.RequestURI(), http.StatusTemporaryRedirect)
			return
		}
		w.Header().Set("Content-Security-Policy", "sandbox allow-scripts")
		authored.ServeHTTP(w, r)
	})
	return own, authored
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
