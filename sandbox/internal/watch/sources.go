package watch

// What an extension is read from beyond the plain folders below it.

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"extpkg/packager"
	"extpkg/packager/manifest"
	"extpkg/packager/textfile"
)

const maxPackageFileSize = 4 << 20

// readPaths returns the files and folders that Tags extensions name or require, whether they exist or not.
// These may lie in hidden folders or in installed packages.
func readPaths(roots []string) []string {
	var paths []string
	for _, root := range roots {
		if _, err := os.Stat(filepath.Join(root, manifest.FileName)); err != nil {
			continue
		}
		extension, err := packager.LoadTags(root)
		if err != nil || extension.Manifest == nil {
			continue
		}
		m := extension.Manifest
		names := append([]string{m.Main, m.ViewBasePath}, m.HostedLibFiles...)
		for _, t := range m.Types {
			names = append(names, t.LibPath)
		}
		for _, module := range extension.Modules.All() {
			if dir := module.SourceDir(); dir != "" {
				paths = append(paths, filepath.Join(dir, filepath.Base(module.SourcePath())))
			}
		}
		for _, name := range names {
			if local := filepath.FromSlash(name); filepath.IsLocal(local) {
				paths = append(paths, filepath.Join(root, local))
			}
		}
	}
	return paths
}

// linkedDependencies returns the working copies among the dependencies of a folder's package.json.
// A workspace keeps its links to them in a folder above.
func linkedDependencies(dir string) []string {
	text, err := textfile.ReadFile(filepath.Join(dir, "package.json"), maxPackageFileSize)
	if err != nil {
		return nil
	}
	var declared struct{ Dependencies, DevDependencies map[string]any }
	if err := json.Unmarshal([]byte(text), &declared); err != nil {
		return nil
	}
	names := slices.Sorted(maps.Keys(declared.Dependencies))
	names = append(names, slices.Sorted(maps.Keys(declared.DevDependencies))...)
	var linked []string
	for _, name := range names {
		if path := findPackage(dir, name); path != "" && isWorkingCopy(path) {
			linked = append(linked, path)
		}
	}
	return linked
}

// findPackage looks in node_modules of a folder and of those above it.
func findPackage(dir, name string) string {
	for {
		path := filepath.Join(dir, packagesFolder, filepath.FromSlash(name))
		if _, err := os.Stat(path); err == nil {
			return path
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return ""
		}
		dir = parent
	}
}
