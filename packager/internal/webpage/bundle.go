package webpage

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/javascript"
)

// outputFolder lies in the shipped folder. Names in it carry a hash, so they meet none of the author's.
const outputFolder = "bundled"

// bundle is what the bundler adds to a site, and takes from it.
type bundle struct {
	// files are esbuild's output and the rewritten pages.
	files []archive.File
	graph metafile
	found diagnostic.List
	notes []string
}

// metafile is esbuild's account of a build. Its paths are the tree's.
type metafile struct {
	Inputs  map[string]graphNode `json:"inputs"`
	Outputs map[string]graphNode `json:"outputs"`
}

type graphNode struct {
	Imports []struct {
		Path string `json:"path"`
	} `json:"imports"`
	EntryPoint string `json:"entryPoint"`
	CSSBundle  string `json:"cssBundle"`
}

// replaces reports whether a file is source that the bundle makes needless.
// Pictures and data stay, since a script may also ask for them by name.
func (b bundle) replaces(name string) bool {
	_, isInput := b.graph.Inputs[name]
	return len(b.files) > 0 && isSource(name) || isInput && (isJavaScript(name) || path.Ext(name) == ".css")
}

// bundle builds all pages at once, so that they share code. A fault in one of the others does not stop the requested.
func (l *loader) bundle(requested, others []*Page) bundle {
	plain := func(p *Page) bool { return !p.needsBundle() }
	requested = slices.DeleteFunc(slices.Clone(requested), plain)
	others = slices.DeleteFunc(slices.Clone(others), plain)
	built := l.build(slices.Concat(requested, others))
	if len(built.found) > 0 && len(others) > 0 {
		faults := built.found
		if built = l.build(requested); len(built.found) == 0 {
			built.found = faults
			return built
		}
	}
	// Plain JavaScript ships as it is, as with the vendor's packager. TypeScript and JSX could never run.
	if slices.ContainsFunc(requested, (*Page).needsCompiler) && l.Tree.Dir() != "" {
		for i := range built.found {
			built.found[i].Severity = diagnostic.Error
		}
	}
	return built
}

func (p *Page) needsCompiler() bool {
	return slices.ContainsFunc(p.entries, func(e entryPoint) bool { return e.need == needsCompiler })
}

func (l *loader) build(pages []*Page) (built bundle) {
	if len(pages) == 0 {
		return built
	}
	if l.Tree.Dir() == "" {
		for _, page := range pages {
			tag := page.entries[0].tag
			built.found.Add(page.Source.Warning(codeBundle, tag.start, tag.textStart,
				"a browser cannot run this script until it is bundled").
				WithHint("run pkg build on the source folder"))
		}
		return built
	}
	entries := newEntrySet(l.Tree.Dir(), pages)
	options := l.buildOptions(entries)
	result := api.Build(options)
	lacksReact := func(m api.Message) bool { return strings.Contains(m.Text, `"react/jsx-runtime"`) }
	if slices.ContainsFunc(result.Errors, lacksReact) {
		// React is not installed, so the page has it as a global.
		options.JSX = api.JSXTransform
		result = api.Build(options)
	}
	for _, message := range result.Errors {
		built.found.Add(l.place(message, pages[0].path))
	}
	if len(built.found) > 0 {
		return built
	}
	if err := json.Unmarshal([]byte(result.Metafile), &built.graph); err != nil {
		fault := diagnostic.InFile(diagnostic.Warning, codeBundle, pages[0].path, "%v", err)
		return bundle{found: diagnostic.List{fault}}
	}
	outputs := map[string]*diagnostic.Source{}
	for _, file := range result.OutputFiles {
		name := Relative(filepath.ToSlash(l.Tree.Dir()), filepath.ToSlash(file.Path))
		built.files = append(built.files, archive.FromBytes(name, file.Contents))
		if isJavaScript(name) {
			outputs[name] = diagnostic.NewSource(name, string(file.Contents))
		}
	}
	for _, page := range pages {
		built.adopt(page, entries, outputs)
	}
	return built
}

// adopt points a page at its bundles, and lists the scripts that went into them as the page's.
func (b *bundle) adopt(page *Page, entries *entrySet, outputs map[string]*diagnostic.Source) {
	var replacements []replacement
	for _, entry := range page.entries {
		script := entries.outputOf(page, entry, b.graph)
		replacements = append(replacements, replacement{entry.tag, script, b.graph.Outputs[script].CSSBundle})
		for _, name := range reachable(b.graph.Outputs, script) {
			if source := outputs[name]; source != nil {
				page.Scripts = append(page.Scripts, Script{Source: source, End: len(source.Text), Generated: true})
			}
		}
		if entry.file == "" {
			page.Scripts = append(page.Scripts,
				Script{Source: page.Source, Start: entry.tag.textStart, End: entry.tag.textEnd})
		}
		for _, name := range reachable(b.graph.Inputs, b.graph.Outputs[script].EntryPoint) {
			if strings.Contains(name, "node_modules/") || !isSource(name) && !isJavaScript(name) {
				continue
			}
			if own := page.loader.readScript(name); own != nil {
				page.Scripts = append(page.Scripts, own.Script)
			}
		}
	}
	b.files = append(b.files, archive.FromBytes(page.path, page.rewrite(replacements)))
	b.notes = append(b.notes, "bundled the scripts of "+Relative(page.loader.Folder, page.path))
}

func reachable(graph map[string]graphNode, start string) []string {
	names, seen := []string{start}, map[string]bool{start: true}
	for i := 0; i < len(names); i++ {
		for _, imported := range graph[names[i]].Imports {
			if _, inGraph := graph[imported.Path]; inGraph && !seen[imported.Path] {
				names, seen[imported.Path] = append(names, imported.Path), true
			}
		}
	}
	return names
}

// place turns a message of esbuild's into a finding in the author's source.
func (l *loader) place(message api.Message, fallback string) diagnostic.Diagnostic {
	source := diagnostic.NewSource(fallback, "")
	if at := message.Location; at != nil {
		name, _, _ := strings.Cut(at.File, inlineSuffix)
		read, err := l.Tree.ReadSource(name, maxTextSize)
		if err != nil {
			found := diagnostic.InFile(diagnostic.Warning, codeBundle, name, "%s", message.Text)
			found.Line, found.Column = at.Line, at.Column+1
			return found
		}
		source = read
	}
	fault := javascript.Faults(source.Text, []api.Message{message})[0]
	if specifier, ok := strings.CutPrefix(message.Text, `Could not resolve "`); ok && isPackage(specifier) {
		fault.Hint = fmt.Sprintf("install the package that provides %q, for example with npm install",
			strings.TrimSuffix(specifier, `"`))
	}
	return source.Warning(codeBundle, fault.Start, fault.End, "%s", fault.Message).
		WithHint(cmp.Or(fault.Hint, "the page cannot be bundled until this is mended"))
}
