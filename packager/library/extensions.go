package library

import (
	"path"
	"strings"

	"extpkg/packager/archive"
	"extpkg/packager/manifest"
	"extpkg/packager/modules"
	"extpkg/transforms"
	"extpkg/transforms/jsontree"
)

func (b *builder) extensions() *jsontree.Value {
	configured := b.property.Root.Get("extensions")
	for _, entry := range configured.Fields() {
		if b.find(entry.Key) == nil {
			b.found.Add(b.property.finding(b.severity(), codeModuleUnknown,
				&jsontree.Value{Kind: jsontree.String, Text: entry.Key, Start: entry.KeyStart, End: entry.KeyEnd},
				"there is no extension named %q", entry.Key).
				WithHint("correct the name, install it in node_modules, or pass its folder with --with"))
		}
	}
	b.addProviders()
	extensions := jsontree.NewObject()
	for _, m := range b.members {
		hostedFolder := path.Join("hostedLibFiles", m.Manifest.Name, m.Manifest.Version) + "/"
		for _, file := range m.HostedFiles() {
			b.library.Hosted = append(b.library.Hosted,
				archive.File{Path: hostedFolder + path.Base(file.Path), Size: file.Size, Open: file.Open})
		}
		extension := jsontree.NewObject().Set("displayName", jsontree.NewString(m.Manifest.DisplayName)).
			Set("hostedLibFilesBaseUrl", jsontree.NewString(b.BaseURL+hostedFolder))
		if settings := configured.Get(m.Manifest.Name).Get("settings"); settings.Is(jsontree.Object) {
			if t := m.Manifest.Configuration(); t != nil {
				settings = b.settings(t, settings,
					transforms.Context{Name: m.Manifest.Name, OriginID: makeID("EX", m.Manifest.Name)})
			}
			extension.Set("settings", settings)
		}
		extensions.Set(m.Manifest.Name, extension.Set("modules", b.modulesOf(m)))
	}
	return extensions
}

// modulesOf has the types in use, the shared modules, main, and what these require.
func (b *builder) modulesOf(m *member) *jsontree.Value {
	entries, labels := m.used, map[string]*jsontree.Value{}
	for _, t := range m.Manifest.Types {
		shared := t.Kind == manifest.SharedModules
		if shared || b.EveryModule && m.Manifest.Name != builtinName {
			entries = append(entries, t.LibPath)
		}
		if labels[t.LibPath] == nil {
			labels[t.LibPath] = jsontree.NewObject().Set("name", jsontree.NewString(t.Name))
			if !shared {
				labels[t.LibPath].Set("displayName", jsontree.NewString(t.DisplayName))
			}
		}
		if shared {
			labels[t.LibPath].Set("name", jsontree.NewString(t.Name)).Set("shared", jsontree.NewBool(true))
		}
	}
	included := jsontree.NewObject()
	for _, module := range m.Modules.Closure(append(entries, m.Manifest.Main)...) {
		script := "function (" + strings.Join(modules.Parameters(), ", ") + ") {\n" + module.Code + "\n}"
		definition := withDefaults(labels[module.Path], jsontree.NewObject()).
			Set("script", &jsontree.Value{Kind: jsontree.Code, Text: script})
		key := m.Manifest.Name + "/" + module.Path
		included.Members = append(included.Members, jsontree.Member{Key: key, Value: definition})
		b.library.Modules = append(b.library.Modules,
			Module{Module: module, Key: key, own: m == b.members[0], script: script})
	}
	return included
}
