package tableauhost

import (
	"fmt"
	"maps"
	"mime"
	"net"
	"net/http"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/trex"
	"extpkg/sandbox/internal/server"
)

const manifestRoute = "/pkg-manifests/"

// snapshot is the extensions as of one reload. Only what would ship is served.
type snapshot struct {
	manifests []*trex.Manifest
	sites     map[*trex.Manifest]*trex.Site
	// pages has each manifest's page: a path on this server, or a URL elsewhere.
	pages map[*trex.Manifest]string
	// files are by their URL path.
	files map[string]servedFile
	found diagnostic.List
}

type servedFile struct {
	archive.File
	site *trex.Site
	// prefix stands before the site's own paths where another site has taken them.
	prefix string
}

func newSnapshot(extension *trex.Extension) *snapshot {
	s := &snapshot{
		manifests: extension.Manifests,
		sites:     map[*trex.Manifest]*trex.Site{},
		pages:     map[*trex.Manifest]string{},
		files:     map[string]servedFile{},
		found:     extension.Check(),
	}
	for i, m := range extension.Manifests {
		written, err := url.Parse(m.URL)
		if err != nil {
			written = &url.URL{}
		}
		site := extension.Site(m)
		if site == nil {
			isWebURL := written.Host != "" && (written.Scheme == "http" || written.Scheme == "https")
			if isWebURL && !s.isAmbiguous(m) {
				s.pages[m] = m.URL
			}
			continue
		}
		prefix := ""
		if s.clashesWith(site) {
			prefix = fmt.Sprintf("/%d", i+1)
		}
		for _, file := range site.Files {
			s.files[prefix+site.ServerPath(file.Path)] = servedFile{File: file, site: site, prefix: prefix}
		}
		page := url.URL{RawQuery: written.RawQuery, Fragment: written.Fragment}
		page.Path = prefix + site.ServerPath(site.Page)
		if !strings.HasSuffix(strings.ToLower(written.Path), ".html") && path.Base(page.Path) == "index.html" {
			// A router in the page would not know its own file's name.
			page.Path = strings.TrimSuffix(page.Path, "index.html")
		}
		s.sites[m] = site
		s.pages[m] = page.String()
	}
	return s
}

// isAmbiguous reports whether a manifest lacks a page only because several could be meant.
func (s *snapshot) isAmbiguous(m *trex.Manifest) bool {
	return slices.ContainsFunc(s.found, func(d diagnostic.Diagnostic) bool {
		return d.File == m.Source.Name && d.Code == "trex-page-ambiguous"
	})
}

// clashesWith reports whether another extension has a different file at one of the site's paths.
func (s *snapshot) clashesWith(site *trex.Site) bool {
	return slices.ContainsFunc(site.Files, func(file archive.File) bool {
		other, taken := s.files[site.ServerPath(file.Path)]
		return taken && filepath.Join(other.site.Dir, other.Path) != filepath.Join(site.Dir, file.Path)
	})
}

func (s *snapshot) hasSandboxedSite() bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(s.sites)), (*trex.Site).IsSandboxed)
}

// serveManifest offers a manifest with which Tableau itself loads the page from this server.
func (s *snapshot) serveManifest(w http.ResponseWriter, r *http.Request) {
	for _, m := range s.manifests {
		if m.Source.Name != r.PathValue("file") {
			continue
		}
		page := s.pages[m]
		if _, port, err := net.SplitHostPort(r.Host); err == nil && strings.HasPrefix(page, "/") {
			page = "http://localhost:" + port + page
		}
		content, err := m.WithURL(page)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		w.Header().Set("Content-Disposition",
			mime.FormatMediaType("attachment", map[string]string{"filename": "local-" + path.Base(m.Source.Name)}))
		server.ServeFile(w, r, "manifest.xml", content)
		return
	}
	http.NotFound(w, r)
}
