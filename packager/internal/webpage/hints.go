package webpage

import (
	"fmt"
	"path"
	"strings"
)

// styleCompilers has, by file ending, the command that compiles a first file into a second, of plain CSS.
var styleCompilers = map[string]string{
	".styl": "npx stylus %s --out %s",
	".scss": "npx sass %s %s",
	".sass": "npx sass %s %s",
	".less": "npx lessc %s %s",
}

// hintFor returns advice on an error of esbuild's, or "".
func hintFor(message string) string {
	if rest, ok := strings.CutPrefix(message, `Could not resolve "`); ok {
		return hintForImport(strings.TrimSuffix(rest, `"`))
	}
	if strings.HasPrefix(message, "No loader is configured") {
		_, file, _ := strings.Cut(message, " files: ")
		ending := path.Ext(file)
		if command, ok := styleCompilers[ending]; ok {
			css := strings.TrimSuffix(file, ending) + ".css"
			return "pkg reads plain CSS only: run `" + fmt.Sprintf(command, file, css) + "`, and import the .css file"
		}
		return "pkg cannot bundle this kind of file: convert it, or keep your own build"
	}
	return ""
}

func hintForImport(specifier string) string {
	switch {
	case strings.Contains(specifier, "!"):
		return "this names a webpack loader: import the file by its path alone"
	case strings.HasPrefix(specifier, "url:"):
		return `leave out Parcel's "url:": importing an image or font gives its URL`
	case strings.HasPrefix(specifier, "~") || strings.HasPrefix(specifier, "@/"):
		return `list this alias under "paths" in jsconfig.json or tsconfig.json`
	case isPackage(specifier):
		return fmt.Sprintf("install the package that provides %q, for example with npm install", specifier)
	}
	return ""
}
