package runner

import (
	"embed"
	"io/fs"
	"strings"
	"sync"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"
	"github.com/evanw/esbuild/pkg/api"
	"github.com/go-sourcemap/sourcemap"

	"extpkg/packager/javascript"
	"extpkg/sandbox/internal/page"
)

//go:embed container driver
var ownSource embed.FS

// sources joins this package's TypeScript with the page's, as they lie on disk.
type sources struct{}

func (sources) Open(name string) (fs.File, error) {
	if inPage, ok := strings.CutPrefix(name, "page/"); ok {
		return page.Source.Open(inPage)
	}
	return ownSource.Open(strings.TrimPrefix(name, "runner/"))
}

// asValue makes a compiled script evaluate to its exports, leaving no global behind.
func asValue(options *api.BuildOptions) {
	options.GlobalName, options.Target, options.MinifyWhitespace = "exported", api.ES2022, true
	options.Banner = map[string]string{"js": "(() => {"}
	options.Footer = map[string]string{"js": "return exported; })()"}
}

var driverScript = sync.OnceValues(func() (*script, error) {
	code, err := cached("page.js", func() (string, error) {
		return javascript.Compile(sources{}, "runner/driver/main.ts", asValue)
	})
	if err != nil {
		return nil, err
	}
	return compile("sandbox", code, nil)
})

// origin maps a place to the author's source. The file is "" where there is none.
type origin func(line, column int) (file string, sourceLine, sourceColumn int)

type script struct {
	name    string
	program *goja.Program
	origin  origin
}

// compile lowers syntax that goja lacks, and keeps the way back.
func compile(name, code string, from origin) (*script, error) {
	program, err := compileAsWritten(name, code)
	if err == nil {
		return &script{name, program, from}, nil
	}
	lowered := api.Transform(code, api.TransformOptions{
		Target: api.ES2017, Sourcemap: api.SourceMapExternal,
		Supported: map[string]bool{"bigint": true, "dynamic-import": false},
	})
	mapping, mapErr := sourcemap.Parse("", lowered.Map)
	if len(lowered.Errors) > 0 || mapErr != nil {
		return nil, err
	}
	program, err = compileAsWritten(name, string(lowered.Code))
	return &script{name, program, func(line, column int) (string, int, int) {
		_, _, line, column, _ = mapping.Source(line, column-1)
		return from(line, column+1)
	}}, err
}

func compileAsWritten(name, code string) (*goja.Program, error) {
	parsed, err := goja.Parse(name, code, parser.WithDisableSourceMaps)
	if err != nil {
		return nil, err
	}
	return goja.CompileAST(parsed, false)
}

func inFile(name string) origin {
	return func(line, column int) (string, int, int) { return name, line, column }
}
