package modules

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/javascript"
)

// location is a source file. Its tree is another than the extension's for a package installed higher up.
type location struct {
	tree *filetree.Tree
	name string
	// packaged is set for what was reached through a package's name.
	packaged bool
}

func coreModules() []string {
	return []string{
		"@adobe/reactor-cookie", "@adobe/reactor-document", "@adobe/reactor-load-script",
		"@adobe/reactor-object-assign",
		"@adobe/reactor-promise", "@adobe/reactor-query-string", "@adobe/reactor-window",
	}
}

// ShippedPath is a source file's name in the zip. The engine adds ".js" to every
// require that lacks it, so "data.json" is found as "data.json.js".
func ShippedPath(source string) string {
	return strings.TrimSuffix(strings.TrimSuffix(source, ".ts"), ".js") + ".js"
}

// FindSource returns the file behind a ".js" path: itself, or the TypeScript beside it.
func FindSource(tree *filetree.Tree, name string) (filetree.Entry, error) {
	entry, err := tree.FindFile(name)
	if err != nil {
		if typed, missing := tree.FindFile(strings.TrimSuffix(name, ".js") + ".ts"); missing == nil {
			return typed, nil
		}
	}
	return entry, err
}

// NotBuiltMessage takes the missing folder. Findings with one message are told once.
const NotBuiltMessage = "the folder %q does not exist: run the extension's own build first"

// IsBuildOutput tells by its name whether a folder is one that tools fill.
func IsBuildOutput(folder string) bool {
	return slices.Contains([]string{"dist", "build", "out", "node_modules"}, path.Base(folder))
}

func isRelative(id string) bool { return strings.HasPrefix(id, "./") || strings.HasPrefix(id, "../") }

func relativeTo(from, target string) string {
	relative, _ := filepath.Rel(path.Dir(from), target) // both are relative to one root
	if relative = filepath.ToSlash(relative); isRelative(relative) {
		return relative
	}
	return "./" + relative
}

// resolve finds a require's file. It reports a fault, and is silent for a core module.
func (l *loader) resolve(m *Module, call javascript.Call) (location, bool) {
	switch {
	case !call.Literal:
		m.found.Add(m.finding(diagnostic.Warning, codeRequireComputed, call,
			"this require is computed, so its module cannot be packed").
			WithHint("require each module by a fixed string, and choose among the results"))
	case isRelative(call.Name) || call.Name == "." || call.Name == "..":
		target, err := findRelative(m.file, call.Name)
		if err == nil {
			return target, true
		}
		m.found.Add(missingRequire(m, call, err))
	case l.Edge || !slices.Contains(coreModules(), call.Name):
		if target, ok := findInstalled(m.file, call.Name); ok {
			target.packaged = true
			return target, true
		}
		m.found.Add(l.unknownRequire(m, call))
	}
	return location{}, false
}

func findRelative(from location, id string) (location, error) {
	name := path.Join(path.Dir(from.name), id)
	entry, err := FindSource(from.tree, strings.TrimSuffix(name, ".js")+".js")
	if err == nil {
		return location{from.tree, entry.Path, from.packaged}, nil
	}
	if _, missing := from.tree.FindFile(name + "/package.json"); missing == nil {
		if target, ok := findInstalled(from, id); ok {
			return target, nil
		}
	}
	candidates := []string{name + ".json", name + ".mjs", name + ".cjs", name + "/index.js", name + "/index.ts",
		name + "/index.json"}
	if slices.Contains([]string{".json", ".ts", ".mjs", ".cjs", ".mts", ".cts"}, path.Ext(name)) {
		candidates = []string{name}
	}
	for _, candidate := range candidates {
		if _, missing := from.tree.FindFile(candidate); missing == nil {
			return location{from.tree, candidate, from.packaged}, nil
		}
	}
	return location{}, err
}

// findInstalled leaves the rules of package.json (exports, browser, module) to esbuild.
func findInstalled(from location, id string) (location, bool) {
	root, file := from.tree.Dir(), ""
	if root == "" {
		return location{}, false
	}
	note := func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		file = args.Path
		return api.OnLoadResult{Contents: new("")}, nil
	}
	for _, statement := range []string{"require(%s)", "import %s"} {
		if file == "" {
			api.Build(api.BuildOptions{
				Stdin: &api.StdinOptions{Contents: fmt.Sprintf(statement, strconv.Quote(id)),
					ResolveDir: from.tree.RealPath(path.Dir(from.name))},
				Bundle: true, Platform: api.PlatformBrowser,
				Plugins: []api.Plugin{{Name: "locate", Setup: func(build api.PluginBuild) {
					build.OnLoad(api.OnLoadOptions{Filter: ".*", Namespace: "file"}, note)
				}}},
			})
		}
	}
	if name, err := filepath.Rel(root, file); err == nil && filepath.IsLocal(name) {
		return location{from.tree, filepath.ToSlash(name), from.packaged}, true
	}
	above, below, hoisted := strings.Cut(filepath.ToSlash(file), "/node_modules/")
	if !hoisted {
		return location{}, false
	}
	tree, err := filetree.Folder(filepath.FromSlash(above + "/"))
	return location{tree, "node_modules/" + below, true}, err == nil
}

func missingRequire(m *Module, call javascript.Call, err error) diagnostic.Diagnostic {
	found := m.finding(diagnostic.Error, codeRequireMissing, call, "cannot find module %q", call.Name)
	fault, _ := errors.AsType[*filetree.FindError](err)
	asRequired := func(name string) string {
		if !strings.HasSuffix(call.Name, ".js") {
			name = strings.TrimSuffix(name, ".js")
		}
		return relativeTo(m.file.name, name)
	}
	switch {
	case fault.Fault == filetree.WrongCase:
		return found.WithHint(fmt.Sprintf("letter case matters: did you mean %q?", asRequired(fault.Actual)))
	case fault.Fault != filetree.Missing:
		return found.WithHint(err.Error())
	case IsBuildOutput(fault.Absent) && fault.Absent != fault.Path:
		return m.finding(diagnostic.Error, CodeNotBuilt, call, NotBuiltMessage, fault.Absent).
			WithHint("install its packages, and run its build script")
	case strings.Contains(fault.Path, "node_modules/"):
		return found.WithHint("install the extension's packages first (npm install)")
	}
	if nearest := m.file.tree.Nearest(fault); nearest != "" {
		return found.WithHint(fmt.Sprintf("did you mean %q?", asRequired(nearest)))
	}
	return found.WithHint(err.Error())
}

func (l *loader) unknownRequire(m *Module, call javascript.Call) diagnostic.Diagnostic {
	found := m.finding(severityOf(call), codeRequireUnknown, call,
		"%q is neither a core module nor an installed package", call.Name).
		WithHint("install it (npm install), and pkg will pack it")
	if _, err := findRelative(m.file, "./"+call.Name); err == nil {
		return found.WithHint(fmt.Sprintf("did you mean %q?", "./"+call.Name))
	}
	if l.Edge {
		return found
	}
	return found.WithHint(diagnostic.Suggest(call.Name, coreModules()))
}
