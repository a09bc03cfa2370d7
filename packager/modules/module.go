package modules

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/go-sourcemap/sourcemap"

	"extpkg/packager/diagnostic"
	"extpkg/packager/javascript"
	"extpkg/packager/textfile"
)

const maxModuleSize = 16 << 20

// Module is one CommonJS file of the package.
type Module struct {
	// Path is its name in the zip.
	Path string
	// Code is the body of its function in the library.
	Code string
	// Content is the file as it ships.
	Content []byte
	// Compiled says why Content is not the source byte for byte, or is empty.
	Compiled string

	file      location
	source    *diagnostic.Source
	generated *diagnostic.Source
	sourceMap *sourcemap.Consumer
	// lowered is set while generated is only a copy for finding the requires in.
	lowered bool
	links   []link
	found   diagnostic.List
}

type link struct {
	call   javascript.Call
	target location
}

// SourcePath is the file that the author edits.
func (m *Module) SourcePath() string { return m.file.name }

// Origin maps a place in Code to the author's source. All count from 1.
func (m *Module) Origin(line, column int) (sourceLine, sourceColumn int) {
	if m.lowered {
		return line, column
	}
	return m.unmap(line, column)
}

func (m *Module) unmap(line, column int) (sourceLine, sourceColumn int) {
	if m.sourceMap != nil {
		if _, _, sourceLine, sourceColumn, ok := m.sourceMap.Source(line, column-1); ok {
			return sourceLine, sourceColumn + 1
		}
	}
	return line, column
}

func (m *Module) finding(
	severity diagnostic.Severity, code diagnostic.Code, at javascript.Call, format string, args ...any,
) diagnostic.Diagnostic {
	start := at.Start
	if m.generated != nil {
		start = m.source.Offset(m.unmap(m.generated.Position(start)))
	}
	return m.source.Finding(severity, code, start, start+at.End-at.Start, fmt.Sprintf(format, args...))
}

// severityOf spares a require that may never run, as in a UMD header.
func severityOf(call javascript.Call) diagnostic.Severity {
	if call.Guarded {
		return diagnostic.Warning
	}
	return diagnostic.Error
}

func (l *loader) load(m *Module) {
	data, err := m.file.tree.ReadFile(m.file.name, maxModuleSize)
	if err != nil {
		m.found.Add(diagnostic.InFile(diagnostic.Error, codeUnreadable, m.file.name, "%v", err))
		return
	}
	m.source = diagnostic.NewSource(m.file.name, textfile.Decode(data))
	m.Code, m.Content = m.source.Text, data
	if encoding := textfile.Detect(data); encoding == textfile.UTF16LE || encoding == textfile.UTF16BE {
		m.Compiled = "saved as UTF-16"
	}
	if outline := m.prepare(l.isEntry[m.file.name]); outline != nil {
		l.link(m, outline.Requires)
		l.checkHostedNames(m, outline.HostedFiles)
		if lost := outline.LostExport; lost != nil {
			m.found.Add(m.finding(diagnostic.Warning, codeExportLost, javascript.Call{Start: lost.Start, End: lost.End},
				"this assignment exports nothing").WithHint("assign to module.exports"))
		}
	}
	if m.Compiled != "" {
		m.Content = []byte(m.Code)
	}
}

// link resolves the requires, and rewrites those that the engine could not follow.
func (l *loader) link(m *Module, requires []javascript.Call) {
	var rewrites []link
	for _, call := range requires {
		target, ok := l.resolve(m, call)
		if !ok {
			continue
		}
		m.links = append(m.links, link{call, target})
		asWritten := path.Join(path.Dir(m.Path), strings.TrimSuffix(call.Name, ".js")+".js")
		if !isRelative(call.Name) || asWritten != ShippedPath(target.name) {
			rewrites = append(rewrites, link{call, target})
		}
	}
	if len(rewrites) > 0 {
		m.rewrite(rewrites)
	}
}

func (m *Module) rewrite(links []link) {
	if m.lowered {
		m.Code, m.lowered = m.generated.Text, false
	}
	slices.SortFunc(links, func(a, b link) int { return a.call.Start - b.call.Start })
	var code strings.Builder
	done := 0
	for _, r := range links {
		code.WriteString(m.Code[done:r.call.Start] + strconv.Quote(relativeTo(m.Path, ShippedPath(r.target.name))))
		done = r.call.End
	}
	m.Code = code.String() + m.Code[done:]
	m.Compiled = cmp.Or(m.Compiled, fmt.Sprintf("requires %q", links[len(links)-1].call.Name))
}

func (l *loader) checkHostedNames(m *Module, calls []javascript.Call) {
	var names []string
	for _, file := range l.HostedFiles {
		names = append(names, path.Base(file))
	}
	for _, call := range calls {
		if !call.Literal || slices.Contains(names, call.Name) {
			continue
		}
		hint := "add the file to hostedLibFiles in extension.json"
		if slices.Contains(names, path.Base(call.Name)) {
			hint = fmt.Sprintf("hosted files are served without their folders: write %q", path.Base(call.Name))
		}
		m.found.Add(m.finding(diagnostic.Warning, codeHostedUndeclared, call,
			"%q is not among the hosted files", call.Name).
			WithHint(hint).WithHint(diagnostic.Suggest(call.Name, names)))
	}
}
