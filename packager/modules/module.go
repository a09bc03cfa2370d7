package modules

import (
	"fmt"
	"path"
	"path/filepath"

	"github.com/go-sourcemap/sourcemap"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/javascript"
)

// Module is one CommonJS file of the zip.
type Module struct {
	// Path is its name in the zip.
	Path string
	// Code is the body of its function in the library.
	Code string
	// Content is the file as it ships.
	Content []byte
	// Compiled says why Content is not the source byte for byte, or is empty.
	Compiled string

	file    sourceFile
	isEntry bool
	source  *diagnostic.Source
	// body is the source as CommonJS: the source itself, unless esbuild compiled it. Code is body with edits.
	body      *diagnostic.Source
	sourceMap func() *sourcemap.Consumer
	// outline describes body. It is empty for JSON and for a file with errors.
	outline javascript.Outline
	syntax  syntax
	// bodyIsCopy is set if the source ships, and body was made only because goja cannot parse that.
	bodyIsCopy bool

	dependencies []*dependency
	found        diagnostic.List

	// The rest is set by linking.
	edits  []edit
	linked *diagnostic.Source
	// needs has the modules that Code requires.
	needs []*Module
}

// syntax is how a source file is written.
type syntax uint8

const (
	commonJS syntax = iota
	esModule
	// mixedSyntax has import statements, but assigns to module.exports.
	mixedSyntax
)

// sourceFile is a file of the author's or of a package.
type sourceFile struct {
	// name is its path from the extension's folder. For a package installed higher up it starts with "../".
	name string
	// tree holds it as nameInTree.
	tree       *filetree.Tree
	nameInTree string
	// owner is its package, or nil for the author's own file.
	owner *npmPackage
}

func (l *loader) ownFile(name string) sourceFile {
	return sourceFile{name: name, tree: l.tree, nameInTree: name}
}

// dependency is one require or import of a module.
type dependency struct {
	from *Module
	call javascript.Call
	// target is nil if nothing ships for the call.
	target *Module
	// byEngine is set if the call, as the author wrote it, leads Adobe's engine to the target.
	byEngine bool
	// disabled is set if a package.json maps the name to false for browsers.
	disabled bool
	// unresolved is set if the name leads nowhere, and cause may say why.
	unresolved bool
	cause      error
}

// SourcePath is the file that the author edits, by its path from the extension's folder.
func (m *Module) SourcePath() string { return m.file.name }

// SourceDir is the folder on disk that holds the source file, with links resolved. It is "" for a zip.
func (m *Module) SourceDir() string {
	if m.file.tree.Dir() == "" {
		return ""
	}
	return filepath.Dir(m.file.tree.RealPath(m.file.nameInTree))
}

// Package is the name of the npm package that the module belongs to, or "" for the author's own.
func (m *Module) Package() string {
	if !m.isPackaged() {
		return ""
	}
	return m.file.owner.name
}

func (m *Module) isPackaged() bool { return m.file.owner != nil }

func (m *Module) isJSON() bool { return path.Ext(m.file.name) == ".json" }

// isCompiled reports whether esbuild wrote the code that ships.
func (m *Module) isCompiled() bool { return m.sourceMap != nil && !m.bodyIsCopy }

func (m *Module) targets() []*Module {
	var targets []*Module
	for _, d := range m.dependencies {
		if d.target != nil {
			targets = append(targets, d.target)
		}
	}
	return targets
}

// Origin maps a place in Code to the author's source. All count from 1.
func (m *Module) Origin(line, column int) (sourceLine, sourceColumn int) {
	if m.linked == nil {
		return line, column
	}
	return m.source.Position(m.sourceOffset(offsetBeforeEdits(m.edits, m.linked.Offset(line, column))))
}

// sourceOffset maps an offset in body to one in the source.
func (m *Module) sourceOffset(offset int) int {
	if m.sourceMap == nil {
		return offset
	}
	line, column := m.body.Position(offset)
	if consumer := m.sourceMap(); consumer != nil {
		if _, _, sourceLine, sourceColumn, ok := consumer.Source(line, column-1); ok {
			return m.source.Offset(sourceLine, sourceColumn+1)
		}
	}
	return 0
}

// finding returns a finding in the source, for the offsets start to end in body.
func (m *Module) finding(
	severity diagnostic.Severity, code diagnostic.Code, start, end int, format string, args ...any,
) diagnostic.Diagnostic {
	at := m.sourceOffset(start)
	return m.source.Finding(severity, code, at, at+end-start, fmt.Sprintf(format, args...))
}

// finding returns a finding at the call's argument.
func (d *dependency) finding(
	severity diagnostic.Severity, code diagnostic.Code, format string, args ...any,
) diagnostic.Diagnostic {
	return d.from.finding(severity, code, d.call.Start, d.call.End, format, args...)
}

// isImport reports whether the source has an import here, and not a require.
func (d *dependency) isImport() bool {
	if d.call.Form == javascript.DynamicImport {
		return true
	}
	// A file that some other esbuild made CommonJS has the same forms, but they are its requires.
	return d.call.Form != javascript.PlainRequire && d.from.syntax != commonJS
}
