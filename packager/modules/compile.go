package modules

import (
	"path"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/go-sourcemap/sourcemap"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/javascript"
)

// Adobe's engine swaps exports for their own "default" if they have __esModule.
// An inherited one escapes that, so importers still see the named exports.
const keepNamedExports = `;(function (all) {
  if (!all || !all.__esModule || !Object.prototype.hasOwnProperty.call(all, "default")) return;
  var named = Object.getOwnPropertyDescriptors(all);
  delete named.default;
  module.exports = Object.create(all, named);
})(module.exports);
`

// An entry point must be its default export on every engine. The named exports ride on it.
const exportDefault = `;(function (all) {
  if (!all || !all.__esModule || !("default" in all)) return;
  var main = module.exports = all.default;
  if (Object(main) !== main || !Object.isExtensible(main)) return;
  Object.keys(all).forEach(function (key) {
    if (key === "default" || key in main) return;
    Object.defineProperty(main, key, Object.getOwnPropertyDescriptor(all, key));
  });
})(module.exports);
`

// Parameters are those of the function that a module becomes.
func Parameters() []string { return []string{"module", "exports", "require", "turbine"} }

// prepare makes Code a sound function body and returns its outline, or reports why not.
func (m *Module) prepare(isEntry bool) *javascript.Outline {
	text := m.source.Text
	if faults := javascript.TooDeep(text); faults != nil {
		m.reportSyntax(faults)
		return nil
	}
	footer := keepNamedExports
	if isEntry {
		footer = exportDefault
	}
	switch path.Ext(m.file.name) {
	case ".json":
		value, found := m.source.ParseJSON()
		m.found.Add(found...)
		m.Code, m.Compiled = "module.exports = "+value.JavaScript("  ")+";\n", "JSON"
		return nil
	case ".ts", ".mts", ".cts":
		return m.compile("TypeScript", api.LoaderTS, footer)
	}
	faults := javascript.BodySyntax(text, Parameters())
	if len(faults) > 0 && !isModuleSyntax(text, faults[0]) {
		m.reportSyntax(faults)
		return nil
	}
	if len(faults) > 0 {
		return m.compile("ES module", api.LoaderJS, footer)
	}
	outline := javascript.OutlineOf(text)
	newer := javascript.NewerSyntax(text, outline)
	if m.file.packaged && (newer != nil || outline == nil || strings.Contains(text, "__esModule") ||
		strings.Contains(text, "process.env")) {
		return m.compile("npm package", api.LoaderJS, footer)
	}
	if newer != nil {
		m.found.Add(tooNew(m.source, newer))
	}
	if outline == nil {
		return m.outlineLowered()
	}
	return outline
}

// isModuleSyntax tells, of a text that parses alone, whether import or export kept it out of a function.
func isModuleSyntax(text string, fault javascript.Fault) bool {
	before := strings.TrimSpace(text[:min(fault.Start, len(text))])
	at := text[min(fault.Start, len(text)):]
	return (strings.HasPrefix(at, "export") || strings.HasPrefix(at, "import") ||
		strings.HasSuffix(before, "import")) &&
		len(javascript.Syntax(text)) == 0
}

func (m *Module) transform(loader api.Loader) (string, bool) {
	result := api.Transform(m.source.Text, api.TransformOptions{
		Loader: loader, Format: api.FormatCommonJS, Target: api.ES2020, Sourcemap: api.SourceMapExternal,
		LegalComments: api.LegalCommentsInline, Charset: api.CharsetUTF8,
		Define:    map[string]string{"process.env.NODE_ENV": `"production"`},
		Supported: map[string]bool{"dynamic-import": false, "import-meta": false},
	})
	if len(result.Errors) > 0 {
		m.reportSyntax(javascript.Faults(m.source.Text, result.Errors))
		return "", false
	}
	m.generated = diagnostic.NewSource(m.file.name, string(result.Code))
	m.sourceMap, _ = sourcemap.Parse("", result.Map) // a file of types alone has no mappings
	return m.generated.Text, true
}

func (m *Module) compile(reason string, loader api.Loader, footer string) *javascript.Outline {
	code, ok := m.transform(loader)
	if !ok {
		return nil
	}
	if strings.HasPrefix(code, "#!") {
		code = "//" + code[2:]
	}
	if strings.Contains(code, "__esModule") {
		code += footer
	}
	m.Code, m.Compiled = code, reason
	return m.outlineOf(code)
}

// outlineLowered serves a file that ships as written but that only esbuild can parse.
func (m *Module) outlineLowered() *javascript.Outline {
	code, ok := m.transform(api.LoaderJS)
	if !ok {
		return nil
	}
	m.lowered = true
	return m.outlineOf(code)
}

func (m *Module) outlineOf(code string) *javascript.Outline {
	outline := javascript.OutlineOf(code)
	if outline == nil {
		m.found.Add(diagnostic.InFile(diagnostic.Error, codeSyntax, m.file.name,
			"the requires of this file cannot be followed: it uses syntax that does not fit a function body in ES2020"))
	}
	return outline
}

func (m *Module) reportSyntax(faults []javascript.Fault) {
	for _, fault := range faults {
		m.found.Add(m.source.Error(codeSyntax, fault.Start, fault.End, "syntax error: %s", fault.Message).
			WithHint(fault.Hint))
	}
}

func tooNew(source *diagnostic.Source, newer *javascript.Fault) diagnostic.Diagnostic {
	return source.Warning(codeNewerSyntax, newer.Start, newer.End, "%s is newer than ES2020", newer.Message).
		WithHint("Adobe's server has refused such syntax without naming the file; rewrite it or compile to ES2020")
}

// CheckHosted checks a hosted file, which ships as written and runs as a plain script.
func CheckHosted(tree *filetree.Tree, name string) diagnostic.List {
	source, err := tree.ReadSource(name, maxModuleSize)
	if err != nil {
		return diagnostic.List{diagnostic.InFile(diagnostic.Error, codeUnreadable, name, "%v", err)}
	}
	m := Module{source: source}
	if m.reportSyntax(javascript.Syntax(source.Text)); len(m.found) > 0 {
		return m.found
	}
	if newer := javascript.NewerSyntax(source.Text, javascript.OutlineOf(source.Text)); newer != nil {
		return diagnostic.List{tooNew(source, newer)}
	}
	return nil
}
