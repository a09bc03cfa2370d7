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
		if !s.answersTo(hostname(r)) {
			http.Error(w, "pkg serve does not answer under this host name; see its --host flag", http.StatusForbidden)
			return
		}
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		r.Body = http.MaxBytesReader(w, r.Body, maxBodySize)
		next.ServeHTTP(w, r)
	})
}

func (s *server) answersTo(name string) bool {
	ip := net.ParseIP(name)
	if name == "localhost" || ip.IsLoopback() {
		return true
	}
	if s.options.Address == "" {
		return false
	}
	return ip != nil || strings.EqualFold(name, s.options.Address)
}

// SameOriginOnly lets in pages of the route's own origin, and programs that are no browser.
func SameOriginOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if isFromOtherOrigin(r) {
			writeError(w, StatusError{Status: http.StatusForbidden, Message: "another origin may not use this route"})
			return
		}
		// Browsers send no Sec-Fetch-Site over plain HTTP to a --host. This makes them refuse the answer instead.
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		next.ServeHTTP(w, r)
	})
}

func isFromOtherOrigin(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" && origin != "http://"+r.Host {
		return true
	}
	site := r.Header.Get("Sec-Fetch-Site")
	return site == "cross-site" || site == "same-site"
}
