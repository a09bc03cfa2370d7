package modules

import (
	"encoding/json"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/go-sourcemap/sourcemap"

	"extpkg/packager/diagnostic"
	"extpkg/packager/javascript"
	"extpkg/packager/textfile"
)

const maxModuleSize = 16 << 20

// Parameters are those of the function that a module becomes.
func Parameters() []string { return []string{"module", "exports", "require", "turbine"} }

// read loads the source, makes a CommonJS body of it, and lists its dependencies.
func (m *Module) read() {
	data, err := m.file.tree.ReadFile(m.file.nameInTree, maxModuleSize)
	if err != nil {
		m.found.Add(diagnostic.InFile(diagnostic.Error, codeUnreadable, m.file.name, "%v", err))
	}
	m.source = diagnostic.NewSource(m.file.name, textfile.Decode(data))
	m.body = m.source
	m.Content = data
	if err != nil {
		return
	}
	if textfile.IsUTF16(data) {
		m.Compiled = "saved as UTF-16"
	}
	m.makeBody()
	for _, call := range slices.Concat(m.outline.Requires, m.outline.DynamicImports) {
		m.dependencies = append(m.dependencies, &dependency{from: m, call: call})
	}
	slices.SortFunc(m.dependencies, func(a, b *dependency) int { return a.call.Start - b.call.Start })
}

func (m *Module) makeBody() {
	if problems := javascript.TooDeep(m.source.Text); problems != nil {
		m.found.Add(syntaxErrors(m.source, problems)...)
		return
	}
	switch extension := path.Ext(m.file.name); {
	case extension == ".json":
		value, found := m.source.ParseJSON()
		m.found.Add(found...)
		m.body = diagnostic.NewSource(m.file.name, "module.exports = "+value.JavaScript("  ")+";\n")
		m.Compiled = "JSON"
	case extension == ".ts" || extension == ".mts" || extension == ".cts":
		m.Compiled = "TypeScript"
		m.compile(api.LoaderTS)
	case m.isPackaged():
		m.Compiled = "npm package"
		m.compile(api.LoaderJS)
	default:
		m.readOwnScript()
	}
}

// readOwnScript leaves an author's CommonJS file as it is, and compiles an ES module.
func (m *Module) readOwnScript() {
	text := m.source.Text
	problems := javascript.BodySyntax(text, Parameters())
	if path.Ext(m.file.name) == ".mjs" || hasModuleSyntax(text, problems) {
		m.Compiled = "ES module"
		m.compile(api.LoaderJS)
		return
	}
	if len(problems) > 0 {
		m.found.Add(syntaxErrors(m.source, problems)...)
		return
	}
	outline := javascript.OutlineOf(text)
	if newer := javascript.NewerSyntax(text, outline); newer != nil {
		m.found.Add(tooNew(m.source, newer))
	}
	if outline != nil {
		m.outline = *outline
		return
	}
	m.bodyIsCopy = true
	m.compile(api.LoaderJS)
}

// hasModuleSyntax reports whether import or export kept a text that parses alone out of a function.
func hasModuleSyntax(text string, problems []javascript.Fault) bool {
	isAtKeyword := func(problem javascript.Fault) bool {
		before, at := strings.TrimSpace(text[:problem.Start]), text[problem.Start:]
		return strings.HasPrefix(at, "export") || strings.HasPrefix(at, "import") || strings.HasSuffix(before, "import")
	}
	return slices.ContainsFunc(problems, isAtKeyword) && len(javascript.Syntax(text)) == 0
}

// compile has esbuild write the body as CommonJS within ES2020.
func (m *Module) compile(loader api.Loader) {
	define := map[string]string{"process.env.NODE_ENV": `"production"`}
	if m.isPackaged() {
		define["global"] = "globalThis"
	}
	// Unlike Transform, Build tells whether the source was an ES module.
	result := api.Build(api.BuildOptions{
		Stdin:          &api.StdinOptions{Contents: m.source.Text, Loader: loader},
		Outfile:        "module.js",
		Metafile:       true,
		Format:         api.FormatCommonJS,
		Target:         api.ES2020,
		Supported:      map[string]bool{"import-meta": false},
		Define:         define,
		Sourcemap:      api.SourceMapExternal,
		SourcesContent: api.SourcesContentExclude,
		LegalComments:  api.LegalCommentsInline,
		Charset:        api.CharsetUTF8,
	})
	if len(result.Errors) > 0 {
		m.found.Add(syntaxErrors(m.source, javascript.Faults(m.source.Text, result.Errors))...)
		return
	}
	sourceMap, code := result.OutputFiles[0].Contents, string(result.OutputFiles[1].Contents)
	if rest, ok := strings.CutPrefix(code, "#!"); ok {
		code = "//" + rest
	}
	m.body = diagnostic.NewSource(m.file.name, code)
	m.sourceMap = sync.OnceValue(func() *sourcemap.Consumer {
		consumer, _ := sourcemap.Parse("", sourceMap) // a file of types alone has no mappings
		return consumer
	})
	m.syntax = m.syntaxFrom(result.Metafile)

	outline := javascript.OutlineOf(code)
	if outline == nil {
		m.found.Add(diagnostic.InFile(diagnostic.Error, codeSyntax, m.file.name,
			"the requires of this file cannot be followed: it uses syntax that does not fit a function body in ES2020"))
		return
	}
	m.outline = *outline
}

func (m *Module) syntaxFrom(metafileJSON string) syntax {
	var inputs metafile
	_ = json.Unmarshal([]byte(metafileJSON), &inputs) // esbuild wrote it
	switch {
	case inputs.Inputs["<stdin>"].Format == "esm" || hasESMExtension(m.file.name):
		return esModule
	case m.isPackaged() || m.bodyIsCopy:
		return commonJS
	}
	return mixedSyntax
}

func hasESMExtension(name string) bool { return path.Ext(name) == ".mjs" || path.Ext(name) == ".mts" }

func syntaxErrors(source *diagnostic.Source, problems []javascript.Fault) diagnostic.List {
	var found diagnostic.List
	for _, problem := range problems {
		found.Add(source.Error(codeSyntax, problem.Start, problem.End, "syntax error: %s", problem.Message).
			WithHint(problem.Hint))
	}
	return found
}

func tooNew(source *diagnostic.Source, newer *javascript.Fault) diagnostic.Diagnostic {
	return source.Warning(codeNewerSyntax, newer.Start, newer.End, "%s is newer than ES2020", newer.Message).
		WithHint("Adobe's server has refused such syntax without naming the file; rewrite it or compile to ES2020")
}
