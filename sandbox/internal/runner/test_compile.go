package runner

import (
	"fmt"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/go-sourcemap/sourcemap"

	"extpkg/packager/javascript"
)

const (
	// testGlobals answers an import of what Jest or Vitest provides.
	testGlobals = `export const {
		test, it, describe, expect, jest, jest: vi, beforeEach, afterEach, beforeAll, afterAll } = globalThis;`
	// testImports is the global under which suite.ts puts that of imports.ts.
	testImports = "__pkgTestImports"
)

// compileTestFile bundles a test with all that it imports. The file is absolute, or relative to dir.
func compileTestFile(dir, file string) (*Script, *Failure) {
	entry := filepath.FromSlash(file)
	if !filepath.IsAbs(entry) {
		entry = filepath.Join(dir, entry)
	}
	result := api.Build(api.BuildOptions{
		AbsWorkingDir: dir,
		EntryPoints:   []string{entry},
		Outdir:        ".",
		Bundle:        true,
		Format:        api.FormatIIFE,
		Target:        api.ES2020,
		Sourcemap:     api.SourceMapExternal,
		// These are no globals of the page, where they would hide a library module's mistakes.
		Define:  map[string]string{"global": "globalThis", "turbine": testImports + ".turbine"},
		Plugins: []api.Plugin{{Name: "tests", Setup: setUpImports}},
	})
	if len(result.Errors) > 0 {
		failure := &Failure{Message: result.Errors[0].Text, File: file}
		if at := result.Errors[0].Location; at != nil {
			failure.File, failure.Line = filepath.ToSlash(at.File), at.Line
		}
		return nil, failure
	}
	sourceMap, code := result.OutputFiles[0].Contents, result.OutputFiles[1].Contents
	compiled, err := Compile(file, string(code), originIn(sourceMap))
	if err != nil {
		return nil, &Failure{Message: err.Error(), File: file}
	}
	return compiled, nil
}

func originIn(sourceMap []byte) Origin {
	mapping, err := sourcemap.Parse("", sourceMap)
	if err != nil {
		return nil // an empty file has no mappings
	}
	return func(line, column int) (string, int, int) {
		source, _, line, column, _ := mapping.Source(line, column-1)
		return source, line, column + 1
	}
}

func setUpImports(build api.PluginBuild) {
	const globalsNamespace, coreNamespace = "globals", "core"
	build.OnResolve(api.OnResolveOptions{Filter: `^(@jest/globals|vitest)$`},
		func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			return api.OnResolveResult{Path: args.Path, Namespace: globalsNamespace}, nil
		})
	build.OnLoad(api.OnLoadOptions{Filter: ".*", Namespace: globalsNamespace},
		func(api.OnLoadArgs) (api.OnLoadResult, error) {
			return api.OnLoadResult{Contents: new(testGlobals)}, nil
		})

	// A core module comes from the engine, unless the author has installed it.
	build.OnResolve(api.OnResolveOptions{Filter: `^@adobe/reactor-`, Namespace: "file"},
		func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			installed := build.Resolve(args.Path, api.ResolveOptions{ResolveDir: args.ResolveDir, Kind: args.Kind})
			if len(installed.Errors) == 0 {
				return api.OnResolveResult{}, nil
			}
			return api.OnResolveResult{Path: args.Path, Namespace: coreNamespace}, nil
		})
	build.OnLoad(api.OnLoadOptions{Filter: ".*", Namespace: coreNamespace},
		func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			code := fmt.Sprintf("module.exports = %s.require(%q);", testImports, args.Path)
			return api.OnLoadResult{Contents: &code}, nil
		})

	build.OnLoad(api.OnLoadOptions{Filter: `\.([cm]?[jt]s|[jt]sx|json)$`, Namespace: "file"}, javascript.LoadSource)
}
