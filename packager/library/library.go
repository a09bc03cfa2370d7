// Package library turns extensions and a property into a runtime library.
package library

import (
	"embed"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/javascript"
	"extpkg/packager/manifest"
	"extpkg/packager/modules"
	"extpkg/packager/tags"
	"extpkg/packager/textfile"
	"extpkg/transforms"
	"extpkg/transforms/jsontree"
)

//go:embed engine
var engineSource embed.FS

var (
	webEngine  = sync.OnceValues(func() (string, error) { return javascript.Compile(engineSource, "engine/main.ts") })
	edgeEngine = sync.OnceValues(func() (string, error) { return javascript.Compile(engineSource, "engine/edge.ts") })
)

const filesFolder = "files/"

// Options are the choices of one library.
type Options struct {
	// Property may be nil: then there are no rules, and every module is included.
	Property *Property
	// With are further extensions.
	With []*tags.Extension
	// BaseURL is where the library's folder is served; "/" if empty.
	BaseURL string
	// Engine is a script to run in place of the built-in engine.
	Engine string
	// EveryModule includes the types that no rule uses.
	EveryModule bool
	// Also are libPaths of the extension to include though no rule uses them.
	Also []string
}

// Library is a runtime library and the files that it loads, by path under the base URL.
type Library struct {
	Script        string
	Files, Hosted []archive.File
	Modules       []Module

	container *jsontree.Value
	engine    string
}

// Module is one module of a library.
type Module struct {
	*modules.Module
	// Key is its modulePath.
	Key string

	own       bool
	script    string
	firstLine int
}

type builder struct {
	Options
	catalog
	property *Property
	library  Library
	found    diagnostic.List
}

func (b *builder) isEdge() bool { return b.members[0].Manifest.Platform == manifest.Edge }

// Build makes the library. It is nil if the findings hold an error.
func Build(extension *tags.Extension, options Options) (*Library, diagnostic.List, error) {
	b := &builder{Options: options, property: options.Property}
	for _, given := range append([]*tags.Extension{extension}, options.With...) {
		if given.Manifest == nil {
			return nil, given.LibraryDiagnostics(), nil
		}
		if b.loaded(given.Manifest.Name) != nil {
			return nil, nil, fmt.Errorf("two of the extensions are named %q", given.Manifest.Name)
		}
		if given.Manifest.Platform != extension.Manifest.Platform {
			return nil, nil, fmt.Errorf("%s is for the platform %q and cannot share a library with %s",
				given.Manifest.Name, given.Manifest.Platform, extension.Manifest.Name)
		}
		b.add(given)
	}
	if found := b.findings(); found.HasErrors() {
		return nil, found, nil
	}
	if extension.Manifest.Platform == manifest.Mobile {
		return nil, nil, fmt.Errorf("%s is a mobile extension, which has no library modules", extension.Manifest.Name)
	}
	if b.property == nil {
		b.property, b.EveryModule = &Property{Root: jsontree.NewObject()}, true
	}
	b.members[0].used = slices.Clone(b.Also)
	b.BaseURL = strings.TrimSuffix(b.BaseURL, "/") + "/"
	engine := webEngine
	switch {
	case options.Engine != "":
		engine = func() (string, error) { return options.Engine, nil }
	case b.isEdge():
		engine = edgeEngine
	}
	go engine() //nolint:errcheck // it compiles while the container is made, and is asked again below
	b.library.container = b.container()
	b.addSavedFiles(extension)
	if b.found = append(b.findings(), b.found...).Sorted(); b.found.HasErrors() {
		return nil, b.found, nil
	}
	var err error
	b.library.engine, err = engine()
	b.library.Files, b.library.Script = archive.Sorted(b.library.Files), b.library.script(b.library.container)
	b.library.locateModules()
	return &b.library, b.found, err
}

func (b *builder) addFiles(files []transforms.File) {
	for _, file := range files {
		b.library.Files = append(b.library.Files, archive.FromBytes(filesFolder+file.Name, []byte(file.Content)))
	}
}

// addSavedFiles takes the files that Adobe's sandbox moved out of a container.js.
func (b *builder) addSavedFiles(extension *tags.Extension) {
	if !b.property.Transformed {
		return
	}
	entries, _ := extension.Tree.Walk(".sandbox/files", func(string, bool) bool { return false }) // most have none
	for _, entry := range entries {
		file := archive.FromTree(extension.Tree, entry)
		file.Path = strings.TrimPrefix(entry.Path, ".sandbox/")
		b.library.Files = append(b.library.Files, file)
	}
}

func (l *Library) script(container *jsontree.Value) string {
	return "(function () {\nself._satellite = self._satellite || {};\nself._satellite.container = " +
		container.JavaScript("  ") + ";\n})();\n\n" + l.engine
}

func (l *Library) locateModules() {
	source, cursor := diagnostic.NewSource("", l.Script), 0
	for i, module := range l.Modules {
		cursor += strings.Index(l.Script[cursor:], module.script)
		header, _ := source.Position(cursor)
		l.Modules[i].firstLine, cursor = header+1, cursor+len(module.script)
	}
}

// Origin maps a place in Script to the author's source. The file is "" outside every module,
// and begins with the extension's name in another extension.
func (l *Library) Origin(line, column int) (file string, sourceLine, sourceColumn int) {
	for _, module := range l.Modules {
		if inner := line - module.firstLine; inner >= 0 && inner <= strings.Count(module.Code, "\n") {
			if file = module.SourcePath(); !module.own {
				file = path.Join(strings.TrimSuffix(module.Key, module.Path), file)
			}
			sourceLine, sourceColumn = module.Origin(inner+1, column)
			return file, sourceLine, sourceColumn
		}
	}
	return "", 0, 0
}

// Output returns the files to host: launch.js, what it loads, and on request launch.min.js.
func (l *Library) Output(minify bool) ([]archive.File, error) {
	files := append([]archive.File{archive.FromBytes("launch.js", []byte(l.Script))}, l.Files...)
	addMinified := func(name, script string) error {
		minified, faults := javascript.Minify(script)
		if len(faults) > 0 {
			line, _ := diagnostic.NewSource(name, script).Position(faults[0].Start)
			return fmt.Errorf("cannot minify %s: line %d: %s", name, line, faults[0].Message)
		}
		files = append(files, archive.FromBytes(strings.TrimSuffix(name, ".js")+".min.js", []byte(minified)))
		return nil
	}
	// The author's own files come first, so that a hosted x.min.js is not replaced by the twin of x.js.
	files = append(files, l.Hosted...)
	for _, file := range l.Hosted {
		data, err := file.Read()
		if err == nil {
			err = addMinified(file.Path, textfile.Decode(data))
		}
		if err != nil {
			return nil, err
		}
	}
	if minify {
		container := l.container.Clone()
		container.Get("buildInfo").Set("minified", jsontree.NewBool(true))
		const banner = "/*! The readable form of this library is launch.js. */\n"
		if err := addMinified("launch.js", banner+l.script(container)); err != nil {
			return nil, err
		}
	}
	return archive.Sorted(files), nil
}
