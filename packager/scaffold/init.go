package scaffold

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"extpkg/packager/manifest"
)

// Options says what Init makes.
type Options struct {
	// Kind is one of ExtensionKinds.
	Kind       string
	TypeScript bool
}

// ExtensionKinds returns the kinds of extension that Init can make.
func ExtensionKinds() []string {
	return []string{manifest.Web, manifest.Edge, "tableau-dashboard", "tableau-viz"}
}

// Init writes a small working extension, named after its folder, and returns the paths of its files.
func Init(dir string, options Options) ([]string, error) {
	if !slices.Contains(ExtensionKinds(), options.Kind) {
		return nil, fmt.Errorf("%q is not a kind of extension", options.Kind)
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	name := cmp.Or(strings.Join(words(filepath.Base(absolute)), "-"), "my-extension")
	name = strings.TrimRight(name[:min(len(name), 60)], "-")
	var all files
	if options.Kind == manifest.Web || options.Kind == manifest.Edge {
		all = tagsFiles(name, options)
	} else {
		all = tableauFiles(name, options)
	}
	if options.TypeScript {
		all["tsconfig.json"] = template("types/tsconfig.json")
	}
	// A new repository often has its own, and the extension works without ours.
	for _, optional := range []string{"README.md", ".gitignore"} {
		if exists(dir, optional) {
			delete(all, optional)
		}
	}
	return all.names(), all.create(dir)
}

func tagsFiles(name string, options Options) files {
	schema := strings.ReplaceAll(strings.TrimSpace(template("tags/schema.json")), "\n", "\n      ")
	named := []string{"__NAME__", name, "__TITLE__", title(name), "__PLATFORM__", options.Kind, "__SCHEMA__", schema}
	all := files{
		manifest.FileName:        template("tags/extension.json", named...),
		"README.md":              template("tags/README.md", named...),
		"icon.svg":               template("tags/icon.svg"),
		".gitignore":             template("gitignore"),
		".sandbox/property.json": template(options.Kind+"/property.json", named...),
	}
	all[scriptName(".sandbox/tests/logMessage.test", options.TypeScript)] = template(options.Kind + "/test.js")
	all.addModule("src/lib/actions/logMessage", options.Kind, manifest.Actions, options.TypeScript)
	all.addView("src/view/actions/logMessage", "Log Message", manifest.Actions, options.TypeScript)
	if options.TypeScript {
		all["types/bridge.d.ts"] = template("types/bridge.d.ts")
		all["types/library.d.ts"] = template("types/" + options.Kind + ".d.ts")
		all["types/test.d.ts"] = testDeclarations
	}
	return all
}

func tableauFiles(name string, options Options) files {
	entry := scriptName("main", options.TypeScript)
	// Each part of a Tableau id starts with a letter.
	id := "com.example." + cmp.Or(strings.TrimLeft(strings.Join(words(name), ""), "0123456789"), "extension")
	named := []string{"__ID__", id, "__NAME__", name, "__TITLE__", title(name), "__SCRIPT__", entry}
	all := files{
		name + ".trex": template("tableau/"+options.Kind+".trex", named...),
		"README.md":    template("tableau/README.md", named...),
		"index.html":   template("tableau/index.html", named...),
		".gitignore":   template("gitignore"),
		entry:          script("tableau/main.js", options.TypeScript),
	}
	if options.TypeScript {
		all["types/tableau.d.ts"] = template("types/tableau.d.ts")
	}
	return all
}
