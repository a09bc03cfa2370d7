package tableauhost

import (
	"fmt"
	"mime"
	"net"
	"net/http"
	"net/url"
	"path"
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
	// pages has each manifest's page: a path on this server, or an address elsewhere.
	pages map[*trex.Manifest]string
	files map[string]archive.File
	found diagnostic.List
}

func newSnapshot(extension *trex.Extension) *snapshot {
	s := &snapshot{extension.Manifests, map[*trex.Manifest]string{}, map[string]archive.File{}, extension.Check()}
	mounted := map[string]string{}
	for i, m := range extension.Manifests {
		address, err := url.Parse(m.URL)
		if err != nil {
			continue
		}
		site := extension.Site(m)
		if site == nil {
			if address.Host != "" && (address.Scheme == "http" || address.Scheme == "https") {
				s.pages[m] = m.URL
			}
			continue
		}
		prefix := mountPoint(address.Path, site.Page)
		if dir, taken := mounted[prefix]; taken && dir != site.Dir {
			prefix = fmt.Sprintf("/%d%s", i+1, prefix)
		}
		mounted[prefix] = site.Dir
		for _, file := range site.Files {
			s.files[prefix+file.Path] = file
		}
		s.pages[m] = (&url.URL{Path: prefix + site.Page, RawQuery: address.RawQuery,
			Fragment: address.Fragment}).String()
	}
	return s
}

// mountPoint keeps a page at the path that its manifest gives, since scripts often spell that out for dialogs.
func mountPoint(urlPath, page string) string {
	if urlPath == "" || strings.HasSuffix(urlPath, "/") {
		urlPath += "/index.html"
	}
	urlPath = path.Clean(urlPath)
	if start := len(urlPath) - len(page); start > 0 && strings.EqualFold(urlPath[start-1:], "/"+page) {
		return urlPath[:start]
	}
	return "/"
}

func (s *snapshot) serveFile(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	if strings.HasSuffix(name, "/") {
		name += "index.html"
	}
	file, ok := s.files[name]
	if !ok {
		http.Error(w, "the extension's zip would not hold this file", http.StatusNotFound)
		return
	}
	content, err := file.Read()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	server.ServeFile(w, r, name, content)
}

// serveManifest offers a manifest with which Tableau itself loads the page from this server.
func (s *snapshot) serveManifest(w http.ResponseWriter, r *http.Request) {
	for _, m := range s.manifests {
		if m.Source.Name != r.PathValue("file") {
			continue
		}
		address := s.pages[m]
		if _, port, err := net.SplitHostPort(r.Host); err == nil && strings.HasPrefix(address, "/") {
			address = "http://localhost:" + port + address
		}
		content, err := m.WithURL(address)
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

type extensionInfo struct {
	File          string     `json:"file"`
	Kind          trex.Kind  `json:"kind"`
	Name          string     `json:"name"`
	Page          string     `json:"page"`
	Manifest      string     `json:"manifest"`
	FullData      bool       `json:"fullData"`
	ConfigureMenu bool       `json:"configureMenu"`
	Tiles         []tileInfo `json:"tiles"`
}

type tileInfo struct {
	ID        string   `json:"id"`
	Name      string   `json:"name"`
	Tooltip   string   `json:"tooltip"`
	DataTypes []string `json:"dataTypes"`
	Roles     []string `json:"roles"`
	MaxFields int      `json:"maxFields"`
	BuiltIn   bool     `json:"builtIn"`
}

func (s *snapshot) describe(locale string) []extensionInfo {
	described := []extensionInfo{}
	for _, m := range s.manifests {
		info := extensionInfo{
			File: m.Source.Name, Kind: m.Kind, Name: m.Resolve(m.Name, locale), Page: s.pages[m],
			Manifest: (&url.URL{Path: manifestRoute + m.Source.Name}).String(),
			FullData: m.FullData, ConfigureMenu: m.ConfigureMenu, Tiles: []tileInfo{},
		}
		for _, e := range m.Encodings {
			info.Tiles = append(info.Tiles, tileInfo{
				ID: e.ID, Name: m.Resolve(e.DisplayName, locale), Tooltip: m.Resolve(e.Tooltip, locale),
				DataTypes: append([]string{}, e.DataTypes...), Roles: append([]string{}, e.Roles...),
				MaxFields: e.MaxFields,
			})
		}
		if m.Kind == trex.Viz {
			for _, name := range []string{"Detail", "Tooltip"} {
				info.Tiles = append(info.Tiles, tileInfo{ID: strings.ToLower(name), Name: name, DataTypes: []string{},
					Roles: []string{}, BuiltIn: true})
			}
		}
		described = append(described, info)
	}
	return described
}
