package modules

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"extpkg/packager/filetree"
	"extpkg/packager/textfile"
	"extpkg/transforms/jsontree"
)

// npmPackage is one copy of a package on disk: installed, or part of a workspace.
type npmPackage struct {
	name string
	// dir is its real path.
	dir string
	// folder is its path from the extension's folder.
	folder string
}

// packageIndex tells which package a file on disk belongs to. It is not safe for concurrent use.
type packageIndex struct {
	tree         *filetree.Tree
	byDir        map[string]*npmPackage
	folders      map[string]*filetree.Tree
	packageJSONs map[string]*jsontree.Value
}

func newPackageIndex(tree *filetree.Tree) *packageIndex {
	return &packageIndex{
		tree:         tree,
		byDir:        map[string]*npmPackage{},
		folders:      map[string]*filetree.Tree{},
		packageJSONs: map[string]*jsontree.Value{},
	}
}

// fromRoot names a path on disk from the extension's folder.
func (p *packageIndex) fromRoot(onDisk string) string { return relativePath(p.tree.Dir(), onDisk) }

func relativePath(dir, target string) string {
	relative, err := filepath.Rel(dir, target)
	if err != nil { // another drive
		relative = target
	}
	return filepath.ToSlash(relative)
}

// holds reports whether a file is a package's. An alias, as in tsconfig.json, may lead to one of the author's own.
func (p *packageIndex) holds(onDisk string) bool {
	name := p.fromRoot(onDisk)
	if !filepath.IsLocal(name) || slices.Contains(strings.Split(name, "/"), "node_modules") {
		return true
	}
	for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
		if p.packageJSON(filepath.Join(p.tree.Dir(), folder)).Get("name") != nil {
			return true
		}
	}
	return false
}

// sourceFile returns a package's file by its real path.
func (p *packageIndex) sourceFile(onDisk string) (sourceFile, error) {
	dir := filepath.Dir(onDisk)
	if p.folders[dir] == nil {
		folder, err := filetree.Folder(dir)
		if err != nil {
			return sourceFile{}, err
		}
		p.folders[dir] = folder
	}
	owner := p.packageAround(dir)
	return sourceFile{
		name:       path.Join(owner.folder, relativePath(owner.dir, onDisk)),
		tree:       p.folders[dir],
		nameInTree: filepath.Base(onDisk),
		owner:      owner,
	}, nil
}

func (p *packageIndex) packageAround(dir string) *npmPackage {
	root, name := p.findRoot(dir)
	if p.byDir[root] == nil {
		folder := p.fromRoot(root)
		// pnpm and workspaces link to a package that lies elsewhere. The author knows it by the link.
		link := "node_modules/" + name
		if !isPlainPath(folder) && p.tree.RealPath(link) == root {
			folder = link
		}
		p.byDir[root] = &npmPackage{name: name, dir: root, folder: folder}
	}
	return p.byDir[root]
}

// findRoot climbs to a folder that lies in node_modules or has a package.json with a name.
func (p *packageIndex) findRoot(start string) (root, name string) {
	for dir := start; filepath.Dir(dir) != dir; dir = filepath.Dir(dir) {
		parent := filepath.Base(filepath.Dir(dir))
		switch {
		case parent == "node_modules":
			return dir, filepath.Base(dir)
		case strings.HasPrefix(parent, "@") && filepath.Base(filepath.Dir(filepath.Dir(dir))) == "node_modules":
			return dir, parent + "/" + filepath.Base(dir)
		case strings.Contains(filepath.ToSlash(p.fromRoot(dir)), "node_modules/"):
			// A package.json further down in an installed package does not start another.
		case p.packageJSON(dir).Get("name") != nil:
			return dir, cmp.Or(p.packageJSON(dir).Get("name").Str(), filepath.Base(dir))
		}
	}
	return start, filepath.Base(start)
}

// isModuleType reports whether the package.json nearest to a folder has "type": "module".
func (p *packageIndex) isModuleType(dir string) bool {
	for ; filepath.Dir(dir) != dir; dir = filepath.Dir(dir) {
		if packageJSON := p.packageJSON(dir); packageJSON != nil {
			return packageJSON.Get("type").Str() == "module"
		}
	}
	return false
}

// packageJSON returns a folder's package.json, or nil. esbuild reports one that is broken.
func (p *packageIndex) packageJSON(dir string) *jsontree.Value {
	value, known := p.packageJSONs[dir]
	if !known {
		if text, err := textfile.ReadFile(filepath.Join(dir, "package.json"), maxModuleSize); err == nil {
			value, _ = jsontree.Parse(text)
		}
		p.packageJSONs[dir] = value
	}
	return value
}
