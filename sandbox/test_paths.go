package sandbox

import (
	"cmp"
	"os"
	"path/filepath"

	"extpkg/packager/filetree"
	"extpkg/packager/manifest"
	"extpkg/sandbox/internal/runner"
)

// findTests returns the extension for a path and, if the path names tests, those files as the extension reaches them.
// Tests that lie in no extension belong to the one in fallbackDir.
func findTests(path, fallbackDir string) (extension string, files []string) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return path, nil
	}
	info, err := os.Stat(absolute)
	switch {
	case err != nil:
		// Loading the path as an extension says what is wrong with it.
	case !info.IsDir() && runner.IsScript(info.Name()):
		files = []string{absolute}
	case info.IsDir() && !isExtension(absolute):
		files = testFilesBelow(absolute)
	}
	if len(files) == 0 {
		return path, nil
	}
	extension = cmp.Or(extensionAbove(absolute), fallbackDir, ".")
	for i, file := range files {
		files[i] = filepath.ToSlash(relativeTo(extension, file))
	}
	return extension, files
}

func testFilesBelow(dir string) []string {
	tree, err := filetree.Folder(dir)
	if err != nil {
		return nil
	}
	var files []string
	for _, name := range runner.FindTestFiles(tree, ".") {
		files = append(files, filepath.Join(dir, filepath.FromSlash(name)))
	}
	return files
}

func isExtension(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, manifest.FileName))
	return err == nil
}

// extensionAbove returns the nearest extension that an absolute path lies in, or "".
func extensionAbove(path string) string {
	for {
		parent := filepath.Dir(path)
		if parent == path {
			return ""
		}
		if isExtension(parent) {
			return parent
		}
		path = parent
	}
}

// relativeTo returns the way from a folder to an absolute file, or that file if there is none.
func relativeTo(dir, file string) string {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return file
	}
	if relative, err := filepath.Rel(dir, file); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	// A way up must start from where the folder really is.
	if realDir, err := filepath.EvalSymlinks(dir); err == nil {
		dir = realDir
	}
	if relative, err := filepath.Rel(dir, file); err == nil {
		return relative
	}
	return file
}
