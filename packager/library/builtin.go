package library

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"extpkg/packager/filetree"
	"extpkg/packager/manifest"
	"extpkg/packager/modules"
	"extpkg/packager/tags"
)

//go:embed builtin
var builtinFiles embed.FS

// builtinName names the extension that pkg brings along, for trying others.
const builtinName = "sandbox"

func builtinTree(platform string) *filetree.Tree {
	files, err := fs.Sub(builtinFiles, path.Join("builtin", platform))
	if err != nil {
		panic(err) // callers have checked the platform
	}
	return filetree.New(files)
}

// readBuiltin reads the built-in extension without its modules. Compiling them all would be a tenth of a short run,
// so compileBuiltin takes those in use once they are known.
func readBuiltin(platform string) *tags.Extension {
	tree := builtinTree(platform)
	source, err := tree.ReadSource(manifest.FileName, maxPropertySize)
	if err != nil {
		panic(fmt.Errorf("no built-in extension for the platform %q: %w", platform, err))
	}
	parsed, _ := manifest.Parse(source) // a test checks it, and the modules too
	return &tags.Extension{Tree: tree, Manifest: parsed, Modules: &modules.Graph{}}
}

func compileBuiltin(builtin *tags.Extension, libPaths []string) {
	options := modules.Options{Edge: builtin.Manifest.Platform == manifest.Edge}
	for _, libPath := range libPaths {
		options.Entries = append(options.Entries, strings.TrimSuffix(libPath, ".js")+".ts")
	}
	builtin.Modules, _ = modules.Load(builtin.Tree, options)
}
