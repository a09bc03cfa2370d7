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

const maxBodySize = 64 << 20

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
	authored.HandleFunc("GET /pkg/{name...}", func(w http.ResponseWriter, r *http.Request) { ServeAsset(w, r, r.PathValue("name")) })
	s.host.Routes(api, authored)
	own.Handle("/api/", sameOriginOnly(api))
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

// guard refuses foreign host names, by which a web page could reach this server through its own DNS.
func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := hostname(r)
		ip := net.ParseIP(name)
		if name != "localhost" && !ip.IsLoopback() && (s.Address == "" || ip == nil && !strings.EqualFold(name, s.Address)) {
			http.Error(w, "pkg serve does not answer under this host name", http.StatusForbidden)
			return
		}
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		r.Body = http.MaxBytesReader(w, r.Body, maxBodySize)
		next.ServeHTTP(w, r)
	})
}

// sameOriginOnly lets in the workbench, and programs that are no browser.
func sameOriginOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		if origin != "" && origin != "http://"+r.Host || site == "cross-site" || site == "same-site" {
			writeError(w, Refusal{http.StatusForbidden, "only the workbench's own origin may call this route"})
			return
		}
		next.ServeHTTP(w, r)
	})
}

// ServeAsset answers with a script or style sheet of package views.
func ServeAsset(w http.ResponseWriter, r *http.Request, name string) {
	text, err := views.Asset(name)
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotFound)
		return
	}
	ServeFile(w, r, name, []byte(text))
}
