package tableauhost

import (
	"net/url"
	"strings"

	"extpkg/packager/trex"
)

type extensionInfo struct {
	File          string    `json:"file"`
	Kind          trex.Kind `json:"kind"`
	Name          string    `json:"name"`
	URL           string    `json:"url"`
	Page          string    `json:"page"`
	Manifest      string    `json:"manifest"`
	FullData      bool      `json:"fullData"`
	ConfigureMenu bool      `json:"configureMenu"`
	Sandboxed     bool      `json:"sandboxed"`
	// Hosted is false for a page that is loaded from the manifest's URL as it stands.
	Hosted bool       `json:"hosted"`
	Tiles  []tileInfo `json:"tiles"`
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
			File: m.Source.Name, Kind: m.Kind, Name: m.Resolve(m.Name, locale), URL: m.URL, Page: s.pages[m],
			Manifest: (&url.URL{Path: manifestRoute + m.Source.Name}).String(),
			FullData: m.FullData, ConfigureMenu: m.ConfigureMenu, Tiles: []tileInfo{},
		}
		if site := s.sites[m]; site != nil {
			info.Hosted = true
			info.Sandboxed = site.IsSandboxed()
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
