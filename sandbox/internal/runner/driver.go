package runner

import (
	"embed"
	"io/fs"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"extpkg/packager/javascript"
	"extpkg/sandbox/internal/page"
	"extpkg/sandbox/internal/stub"
)

// driverName names pkg's own code in a stack.
const driverName = "sandbox"

//go:embed container driver testing
var ownSource embed.FS

// Driver returns pkg's own script for a page: the page itself, the recorder, and the tasks that Page.Play starts.
// It compiles on the first call.
type Driver func() (*Script, error)

var (
	runDriver  = newDriver("run.js", sharedSources(), "runner/driver/main.ts")
	testDriver = newDriver("test.js", sharedSources(), "runner/testing/main.ts")
)

// NewDriver returns the driver whose entry is driver/main.ts of source, which lies in sandbox/internal/folder.
// It imports the TypeScript of the page and of this package as they lie on disk,
// and must export all of runner/driver/page.ts.
func NewDriver(folder string, source fs.FS) Driver {
	files := sharedSources()
	files[folder] = source
	return newDriver(folder+".js", files, folder+"/driver/main.ts")
}

func newDriver(cacheName string, files sources, entry string) Driver {
	return sync.OnceValues(func() (*Script, error) {
		code, err := cached(cacheName, func() (string, error) { return javascript.Compile(files, entry, asValue) })
		if err != nil {
			return nil, err
		}
		return Compile(driverName, code, nil)
	})
}

// sources joins the TypeScript of several packages, by their folders' names.
type sources map[string]fs.FS

func sharedSources() sources {
	return sources{"page": page.Source, "stub": stub.Source, "runner": ownSource}
}

func (s sources) Open(name string) (fs.File, error) {
	folder, rest, _ := strings.Cut(name, "/")
	if s[folder] == nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return s[folder].Open(rest)
}

// asValue makes a compiled script evaluate to its exports, leaving no global behind.
func asValue(options *api.BuildOptions) {
	options.GlobalName = "exported"
	options.Target = api.ES2022
	options.MinifyWhitespace = true
	options.Banner = map[string]string{"js": "(() => {"}
	options.Footer = map[string]string{"js": "return exported; })()"}
}
