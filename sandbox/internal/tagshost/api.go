package tagshost

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
	"extpkg/packager/library"
	"extpkg/packager/tags"
	"extpkg/sandbox/internal/runner"
	"extpkg/sandbox/internal/viewhost"
	"extpkg/transforms/jsontree"
)

type object = map[string]any

func (h *Host) describeExtensions(*http.Request, struct{}) (any, error) {
	described := []object{}
	for i, extension := range h.current.Load().available() {
		m := extension.Manifest
		described = append(described, object{
			"name": m.Name, "displayName": m.DisplayName, "version": m.Version, "platform": m.Platform,
			"viewBasePath": m.ViewBasePath, "icon": iconURL(extension), "types": describeTypes(extension),
		})
		if i == 0 {
			described[0]["bundles"] = bundlesOf(extension)
		}
	}
	return described, nil
}

// bundlesOf lists the view files that pkg made. Their names change with their sources, wherever those lie.
func bundlesOf(extension *tags.Extension) []string {
	names := []string{}
	for name, file := range extension.Views() {
		if strings.HasPrefix(name, "bundled/") {
			names = append(names, file.Path)
		}
	}
	slices.Sort(names)
	return names
}

func iconURL(extension *tags.Extension) string {
	icon, err := extension.Tree.ReadFile(extension.Manifest.IconPath, maxPageSize)
	if err != nil || viewhost.LeadsOut(extension.Tree, extension.Manifest.IconPath) {
		return ""
	}
	return "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(icon)
}

func describeTypes(extension *tags.Extension) []object {
	m, described := extension.Manifest, []object{}
	for _, t := range m.Types {
		described = append(described, object{
			"id": t.ID(), "kind": t.Kind, "name": t.Name, "displayName": t.DisplayName, "categoryName": t.CategoryName,
			"extension": m.Name, "modulePath": m.Name + "/" + t.LibPath, "schema": t.Schema,
			"viewUrl": viewhost.URL(extension, t),
		})
	}
	return described
}

type trial struct {
	// Extension is the served one if empty.
	Extension, Type                    string
	Settings, ExtensionSettings, Event json.RawMessage
}

func sourceOf(name string, value json.RawMessage) *diagnostic.Source {
	if len(value) == 0 || string(value) == "null" {
		return nil
	}
	return diagnostic.NewSource(name, string(value))
}

func (h *Host) preview(_ *http.Request, asked trial) (any, error) {
	s := h.current.Load()
	extension := cmp.Or(s.named(asked.Extension), s.extension)
	if extension.Manifest == nil {
		return nil, errors.New("extension.json cannot be read")
	}
	t, err := extension.Manifest.FindType(asked.Type)
	if err != nil {
		return nil, err
	}
	result, found := library.Preview(t,
		cmp.Or(sourceOf("settings", asked.Settings), diagnostic.NewSource("settings", "{}")))
	files, notes := []object{}, []string{}
	if found.HasErrors() {
		result.Settings, result.Files, result.Done = jsontree.NewObject(), nil, nil
	}
	for _, file := range result.Files {
		files = append(files, object{"url": file.URL, "content": file.Content})
	}
	for _, note := range result.Done {
		notes = append(notes, fmt.Sprintf("%s %s: %s", note.Type, note.Path, note.Text))
	}
	return object{
		"ok": !found.HasErrors(), "diagnostics": found.Sorted(), "settings": result.Settings.JavaScript("  "),
		"files": files, "notes": notes,
	}, nil
}

func (h *Host) run(r *http.Request, asked trial) (any, error) {
	return h.options.Run(r, runner.RunJob{
		Dir: h.options.Dir, With: h.options.With, Type: asked.Type, Settings: sourceOf("settings", asked.Settings),
		ExtensionSettings: sourceOf("extensionSettings", asked.ExtensionSettings),
		Event:             sourceOf("event", asked.Event),
	})
}
