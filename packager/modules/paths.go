package modules

import (
	"fmt"
	"path"
	"strings"

	"extpkg/packager/filetree"
)

// ShippedPath is a source file's name in the zip. The engine adds ".js" to every
// require that lacks it, so "data.json" ships as "data.json.js".
//
// Deprecated: use Module.Path. A package's file may ship under another name.
func ShippedPath(source string) string { return shippedPath(source) }

// shippedPath is where the engine looks for a source file: it adds ".js" to every require that lacks it.
func shippedPath(source string) string {
	return strings.TrimSuffix(strings.TrimSuffix(source, ".ts"), ".js") + ".js"
}

// plainPath replaces what would keep Adobe's packager from following a require of the path.
// No part of the result starts with a dot, so it also stays inside the zip.
func plainPath(name string) string {
	name = strings.Map(func(r rune) rune {
		isLetterOrDigit := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
		if isLetterOrDigit || strings.ContainsRune("-._@$/", r) {
			return r
		}
		return '_'
	}, name)
	return strings.TrimLeft(strings.ReplaceAll("/"+name, "/.", "/_"), "/")
}

func isPlainPath(name string) bool { return name == plainPath(name) }

// relativeTo returns the require that leads from one path of the zip to another.
func relativeTo(from, target string) string {
	relative := relativePath(path.Dir(from), target)
	if isRelative(relative) {
		return relative
	}
	return "./" + relative
}

// namer gives each module a path in the zip that is its alone, also where letter case does not count.
type namer struct {
	tree    *filetree.Tree
	taken   map[string]bool
	folders map[*npmPackage]string
}

func newNamer(tree *filetree.Tree) *namer {
	return &namer{tree: tree, taken: map[string]bool{}, folders: map[*npmPackage]string{}}
}

// keep returns the path at which the engine expects a file.
func (n *namer) keep(file sourceFile) string {
	name := shippedPath(file.name)
	n.taken[strings.ToLower(name)] = true
	return name
}

// choose returns a path for a file that only pkg's own requires lead to. It is the source's if that will do.
func (n *namer) choose(file sourceFile, suffix string) string {
	name := file.name
	if file.owner != nil {
		name = path.Join(n.folderOf(file.owner), relativePath(file.owner.folder, file.name))
	}
	stem := strings.TrimSuffix(shippedPath(plainPath(name)), ".js") + suffix
	return n.unique(stem, ".js", func(candidate string) bool {
		return candidate != file.name && n.existsInTree(candidate)
	})
}

// folderOf places a package that lies above the extension or in pnpm's store. A second version gets a number.
func (n *namer) folderOf(owner *npmPackage) string {
	if isPlainPath(owner.folder) {
		return owner.folder
	}
	if n.folders[owner] == "" {
		n.folders[owner] = n.unique(plainPath("node_modules/"+owner.name), "", n.existsInTree)
	}
	return n.folders[owner]
}

func (n *namer) unique(stem, extension string, isUsed func(string) bool) string {
	name := stem + extension
	for number := 2; n.taken[strings.ToLower(name)] || isUsed(name); number++ {
		name = fmt.Sprintf("%s-%d%s", stem, number, extension)
	}
	n.taken[strings.ToLower(name)] = true
	return name
}

func (n *namer) existsInTree(name string) bool {
	_, err := n.tree.Find(name)
	return err == nil
}
