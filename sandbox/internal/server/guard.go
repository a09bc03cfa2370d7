package server

import (
	"net"
	"net/http"
	"strings"
)

const maxBodySize = 64 << 20

// guard refuses foreign host names, by which a web page could reach this server through its own DNS.
func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := hostname(r)
		ip := net.ParseIP(name)
		if name != "localhost" && !ip.IsLoopback() &&
			(s.Address == "" || ip == nil && !strings.EqualFold(name, s.Address)) {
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
