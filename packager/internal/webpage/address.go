package webpage

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
)

// localPath returns the path that an address asks of the page's own server, or "".
func localPath(address string) string {
	if end := strings.IndexAny(address, "?#"); end >= 0 {
		address = address[:end]
	}
	address = strings.ReplaceAll(address, `\`, "/")
	first, _, _ := strings.Cut(address, "/")
	isPlaceholder := strings.ContainsAny(address, "{}<>") || strings.Contains(address, "[[")
	name, err := url.PathUnescape(address)
	if err != nil || isPlaceholder || strings.Contains(first, ":") || strings.HasPrefix(address, "//") {
		return ""
	}
	return name
}

// baseFolder is where a page's relative addresses start: a folder, or "" if <base> leads to another server.
func (l *loader) baseFolder(page, base string) string {
	if base == "" || base[0] == '#' || base[0] == '?' {
		return path.Dir(page)
	}
	name := localPath(base)
	if name == "" {
		return ""
	}
	if !strings.HasSuffix(name, ".") {
		name = path.Dir(name)
	}
	return l.join(path.Dir(page), name)
}

// join returns the tree's path for a local path, or "" if it starts from an unknown folder.
func (l *loader) join(folder, name string) string {
	if path.IsAbs(name) {
		folder = l.WebRoot
	}
	if folder == "" || name == "" {
		return ""
	}
	if path.IsAbs(name) && !l.exists(path.Join(folder, name)) && l.exists(path.Join(l.publicFolder(), name)) {
		l.usesPublic.Store(true)
		folder = l.publicFolder()
	}
	return path.Join(folder, name)
}

// publicFolder is the one whose files Vite and its kin serve at "/".
func (l *loader) publicFolder() string { return path.Join(l.WebRoot, "public") }

func (l *loader) exists(name string) bool {
	_, err := l.Tree.FindFile(name)
	return err == nil
}

// shippedPath moves the public folder's files to the root, if a page looks for them there.
func (l *loader) shippedPath(name string) string {
	if !l.usesPublic.Load() {
		return name
	}
	inside, isPublic := strings.CutPrefix(name, l.publicFolder()+"/")
	if moved := path.Join(l.WebRoot, inside); isPublic && !l.exists(moved) {
		return moved
	}
	return name
}

// find looks up what a reference in source names, and warns if a server would not have it.
func (p *Page) find(source *diagnostic.Source, folder string, ref reference) (entry filetree.Entry, ok bool) {
	l, local := p.loader, localPath(ref.address)
	warn := func(code diagnostic.Code, hint, format string, args ...any) {
		p.found.Add(source.Warning(code, ref.start, ref.end, format, args...).WithHint(hint))
	}
	if path.IsAbs(local) && folder != "" && !l.SelfHosted {
		warn(codeAssetOutside, "write a path relative to the page",
			"%q starts at the server's root, where the extension's files will not be", ref.address)
	}
	name := l.join(folder, local)
	if name == "" || folder == "" {
		return entry, false
	}
	entry, err := l.Tree.Find(name)
	fault, failed := errors.AsType[*filetree.FindError](err)
	switch {
	case !failed:
	case fault.Fault == filetree.WrongCase:
		warn(codeAssetCase, l.Tree.Suggest(err),
			"%q differs in letter case from the file %q", ref.address, Relative(folder, fault.Actual))
		entry, err = l.Tree.Find(fault.Actual)
	case fault.Fault == filetree.Outside:
		warn(codeAssetOutside, "move the file beside the page", "%q lies outside the extension's folder", ref.address)
	case fault.Fault == filetree.Unreadable:
		warn(codeUnreadable, "", "%v", err)
	default:
		hint := ""
		if nearest := l.Tree.Nearest(fault); nearest != "" {
			hint = fmt.Sprintf("did you mean %q?", Relative(folder, nearest))
		}
		warn(codeAssetMissing, cmp.Or(hint, "add the file, or remove what loads it"), "%q does not exist", ref.address)
	}
	if err != nil || entry.IsDir {
		return entry, false
	}
	p.usesWebRoot = p.usesWebRoot || path.IsAbs(local)
	if !l.SelfHosted && !l.ships(entry.Path) {
		warn(codeAssetOutside, fmt.Sprintf("move it into %q, under a name that does not start with a dot", l.Folder),
			"%q will not be in the zip", ref.address)
	}
	return entry, true
}

// ships reports whether a file is among those of the folder.
func (l *loader) ships(name string) bool {
	for isDir := false; name != l.Folder; name, isDir = path.Dir(name), true {
		if name == "." || l.Skip(name, isDir) {
			return false
		}
	}
	return true
}

// findSource looks up TypeScript or JSX. It need not ship, and may be named from the project's root.
func (l *loader) findSource(folder, address string) (string, bool) {
	local := localPath(address)
	folders := []string{folder}
	if path.IsAbs(local) {
		folders = []string{l.WebRoot, folder, l.Folder, "."}
	}
	for _, start := range slices.DeleteFunc(folders, func(f string) bool { return f == "" || !isSource(local) }) {
		if entry, err := l.Tree.FindFile(path.Join(start, local)); err == nil {
			return entry.Path, true
		}
	}
	return "", false
}

func isSource(name string) bool {
	return slices.Contains([]string{".ts", ".mts", ".tsx", ".jsx"}, path.Ext(name))
}

// Relative returns the path that leads from a folder to a name in the same tree.
func Relative(folder, name string) string {
	relative, err := filepath.Rel(filepath.FromSlash(folder), filepath.FromSlash(name))
	if err != nil {
		return name
	}
	return filepath.ToSlash(relative)
}
