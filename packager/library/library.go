// Package library turns Adobe Tags extensions and a property into a runtime library: a container and an engine.
package library

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/javascript"
	"extpkg/packager/modules"
	"extpkg/packager/textfile"
	"extpkg/transforms/jsontree"
)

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

func (l *Library) script(container *jsontree.Value) string {
	return "(function () {\nself._satellite = self._satellite || {};\nself._satellite.container = " +
		container.JavaScript("  ") + ";\n})();\n\n" + l.engine
}

// locateModules finds the line of Script on which the code of each module starts.
func (l *Library) locateModules() {
	source := diagnostic.NewSource("", l.Script)
	cursor := 0
	for i, module := range l.Modules {
		cursor += strings.Index(l.Script[cursor:], module.script)
		headerLine, _ := source.Position(cursor)
		l.Modules[i].firstLine = headerLine + 1
		cursor += len(module.script)
	}
}

// Origin maps a place in Script to the author's source. The file is "" outside every module,
// and begins with the extension's name in another extension.
func (l *Library) Origin(line, column int) (file string, sourceLine, sourceColumn int) {
	for _, module := range l.Modules {
		linesBefore := line - module.firstLine
		if linesBefore < 0 || linesBefore > strings.Count(module.Code, "\n") {
			continue
		}
		file = module.SourcePath()
		if !module.own {
			extensionName := strings.TrimSuffix(module.Key, module.Path)
			file = path.Join(extensionName, file)
		}
		sourceLine, sourceColumn = module.Origin(linesBefore+1, column)
		return file, sourceLine, sourceColumn
	}
	return "", 0, 0
}

// Output returns the files to host: launch.js, what it loads, and on request launch.min.js.
func (l *Library) Output(minify bool) ([]archive.File, error) {
	launch := []archive.File{archive.FromBytes("launch.js", []byte(l.Script))}
	// The author's own files come first, so that a hosted x.min.js is not replaced by the minified x.js.
	files := slices.Concat(launch, l.Files, l.Hosted)
	for _, hosted := range l.Hosted {
		data, err := hosted.Read()
		if err != nil {
			return nil, err
		}
		file, err := minifiedFile(hosted.Path, textfile.Decode(data))
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	if minify {
		container := l.container.Clone()
		container.Get("buildInfo").Set("minified", jsontree.NewBool(true))
		const banner = "/*! The readable form of this library is launch.js. */\n"
		file, err := minifiedFile("launch.js", banner+l.script(container))
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return archive.Sorted(files), nil
}

func minifiedFile(name, script string) (archive.File, error) {
	minified, problems := javascript.Minify(script)
	if len(problems) > 0 {
		line, _ := diagnostic.NewSource(name, script).Position(problems[0].Start)
		return archive.File{}, fmt.Errorf("cannot minify %s: line %d: %s", name, line, problems[0].Message)
	}
	return archive.FromBytes(strings.TrimSuffix(name, ".js")+".min.js", []byte(minified)), nil
}
