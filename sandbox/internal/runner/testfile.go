package runner

import (
	"fmt"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/go-sourcemap/sourcemap"

	"extpkg/packager/javascript"
)

// testGlobals answers an import of what Jest or Vitest provides.
const testGlobals = `export const {
	test, it, describe, expect, jest, jest: vi, beforeEach, afterEach, beforeAll, afterAll } = globalThis;`

func compileTestFile(dir, file string) (*Script, *Failure) {
	result := api.Build(api.BuildOptions{
		AbsWorkingDir: dir, EntryPoints: []string{"./" + file}, Outdir: ".", Bundle: true, Format: api.FormatIIFE,
		Target: api.ES2020, Sourcemap: api.SourceMapExternal,
		Plugins: []api.Plugin{{Name: "tests", Setup: setUpImports}},
	})
	if len(result.Errors) > 0 {
		failure := &Failure{Message: result.Errors[0].Text, File: file}
		if at := result.Errors[0].Location; at != nil {
			failure.File, failure.Line = filepath.ToSlash(at.File), at.Line
		}
		return nil, failure
	}
	// An empty file has no mappings, and no frames either.
	mapping, _ := sourcemap.Parse("", result.OutputFiles[0].Contents)
	compiled, err := Compile(file, string(result.OutputFiles[1].Contents), func(line, column int) (string, int, int) {
		source, _, line, column, _ := mapping.Source(line, column-1)
		return source, line, column + 1
	})
	if err != nil {
		return nil, &Failure{Message: err.Error(), File: file}
	}
	return compiled, nil
}

func setUpImports(build api.PluginBuild) {
	const namespace = "globals"
	build.OnResolve(api.OnResolveOptions{Filter: `^(@jest/globals|vitest)$`},
		func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			return api.OnResolveResult{Path: args.Path, Namespace: namespace}, nil
		})
	build.OnLoad(api.OnLoadOptions{Filter: ".*", Namespace: namespace}, func(api.OnLoadArgs) (api.OnLoadResult, error) {
		return api.OnLoadResult{Contents: new(testGlobals)}, nil
	})
	build.OnResolve(api.OnResolveOptions{Filter: `^@adobe/reactor-`, Namespace: "file"},
		func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			installed := build.Resolve(args.Path, api.ResolveOptions{ResolveDir: args.ResolveDir, Kind: args.Kind})
			if len(installed.Errors) == 0 {
				return api.OnResolveResult{}, nil
			}
			return api.OnResolveResult{}, fmt.Errorf(
				"%s exists only inside the library; call this module with pkg.run rather than import it", args.Path)
		})
	build.OnLoad(api.OnLoadOptions{Filter: `\.([jt]s|json)$`}, javascript.LoadSource)
}
