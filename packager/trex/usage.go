package trex

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"extpkg/packager/diagnostic"
	"extpkg/packager/internal/webpage"
	"extpkg/packager/javascript"
)

// fullDataCalls are the methods that Tableau refuses without the permission.
const fullDataCalls = "getUnderlyingDataAsync|getUnderlyingTablesAsync|getUnderlyingTableDataAsync|" +
	"getUnderlyingTableDataReaderAsync|getLogicalTablesAsync|getLogicalTableDataAsync|getLogicalTableDataReaderAsync|" +
	"getActiveTablesAsync|getConnectionSummariesAsync"

var libraryName = pattern(`(?i)tableau[._-]?extensions|extensions-api`)

// checkUsage holds what the pages' scripts do against what the manifest declares.
func checkUsage(m *Manifest, site *Site, main string) (found diagnostic.List) {
	if page := site.pages[main]; page != nil && !isTemplate(page) && !slices.ContainsFunc(page.Scripts, mayBeLibrary) {
		found.Add(diagnostic.InFile(diagnostic.Warning, codeNoLibrary, main,
			"the page does not load the Tableau Extensions API").
			WithHint(`add <script src="tableau.extensions.1.latest.min.js"></script> before your own scripts`))
	}
	if m.FullData && m.ConfigureMenu {
		return found
	}
	manifest := path.Base(m.Source.Name)
	for _, name := range slices.Sorted(maps.Keys(site.pages)) {
		for _, script := range site.pages[name].Scripts {
			if script.Source == nil || script.Generated || isLibrary(script) {
				continue
			}
			calls, configures := usageOf(script)
			if len(calls) > 0 && !m.FullData {
				found.Add(warnAt(script, calls[0], codeNoPermission,
					"%s needs the full data permission, which %s lacks", calls[0], manifest).
					WithHint("add <permissions><permission>full data</permission></permissions> after <icon>"))
			}
			if configures && !m.ConfigureMenu {
				found.Add(warnAt(script, "initializeAsync", codeNoMenu,
					"configure is registered, but %s has no menu item to call it", manifest).
					WithHint("add <context-menu><configure-context-menu-item/></context-menu> " +
						"after <icon> and any <permissions>"))
			}
		}
	}
	return found
}

// isTemplate spots the source of a page whose scripts are added by the author's own build.
func isTemplate(page *webpage.Page) bool {
	folder := path.Base(path.Dir(page.Source.Name))
	return len(page.Scripts) == 0 && (folder == "src" || folder == "public") ||
		strings.Contains(page.Source.Text, "%PUBLIC_URL%")
}

// isLibrary knows the library by its name, or by a method that it defines and extensions only call.
func isLibrary(script webpage.Script) bool {
	return libraryName().MatchString(path.Base(script.Address)) ||
		strings.Contains(script.Text(), "prototype.initializeDialogAsync")
}

// mayBeLibrary also accepts a script that loads the library, or has it bundled in.
func mayBeLibrary(script webpage.Script) bool {
	text := script.Text()
	return libraryName().MatchString(script.Address) || isLibrary(script) ||
		strings.Contains(text, "tableau.extensions.1.") ||
		script.Generated && strings.Contains(text, "initializeDialogAsync") &&
			strings.Contains(text, "getUnderlyingDataAsync")
}

// usageOf returns the full-data methods that a script names, and whether it registers configure.
func usageOf(script webpage.Script) (calls []string, configures bool) {
	text := script.Text()
	if !strings.Contains(text, "Async") || javascript.TooDeep(text) != nil {
		return nil, false
	}
	loader := api.LoaderTSX
	if ending := path.Ext(script.Source.Name); ending == ".ts" || ending == ".mts" {
		loader = api.LoaderTS
	}
	// Asked to rename these properties, esbuild lists those in the code, and none from comments or strings.
	result := api.Transform(text, api.TransformOptions{
		Loader: loader, MinifyWhitespace: true, MinifySyntax: true, LegalComments: api.LegalCommentsNone,
		MangleProps: "^(" + fullDataCalls + ")$", MangleCache: map[string]any{},
	})
	code := string(result.Code)
	configures = strings.Contains(code, "initializeAsync({configure") ||
		strings.Contains(code, "initializeAsync({async configure")
	return slices.Sorted(maps.Keys(result.MangleCache)), configures
}

// warnAt points at the first line with the word that does not start as a comment.
func warnAt(
	script webpage.Script, word string, code diagnostic.Code, format string, args ...any,
) diagnostic.Diagnostic {
	offset := script.Start
	for line := range strings.Lines(script.Text()) {
		before, _, has := strings.Cut(line, word)
		if lead := strings.TrimSpace(before); has && !strings.HasPrefix(lead, "*") && !strings.HasPrefix(lead, "//") &&
			!strings.HasPrefix(lead, "/*") {
			return script.Source.Warning(code, offset+len(before), offset+len(before)+len(word), format, args...)
		}
		offset += len(line)
	}
	return script.Source.Warning(code, script.Start, script.Start, format, args...)
}
