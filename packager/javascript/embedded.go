// Package javascript parses, compiles and minifies scripts with esbuild and goja. It is shared by both vendors.
package javascript

import (
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// Compile bundles pkg's own TypeScript or CSS, from an embedded file system,
// into one ES2020 script or style sheet. adjust may change esbuild's options.
func Compile(sources fs.FS, entry string, adjust ...func(*api.BuildOptions)) (string, error) {
	options := api.BuildOptions{
		EntryPoints: []string{entry}, Bundle: true, Format: api.FormatIIFE, Target: api.ES2020, Outdir: "out",
		TsconfigRaw: `{"compilerOptions": {"alwaysStrict": true}}`,
		// The same features as for an author's modules, so that esbuild prepares its helpers once.
		Supported: map[string]bool{"import-meta": false},
		LogLevel:  api.LogLevelSilent, Plugins: []api.Plugin{readFrom(sources)},
	}
	for _, change := range adjust {
		change(&options)
	}
	result := api.Build(options)
	if len(result.Errors) > 0 {
		return "", fmt.Errorf("compiling %s: %s", entry,
			api.FormatMessages(result.Errors, api.FormatMessagesOptions{})[0])
	}
	return string(result.OutputFiles[0].Contents), nil
}

func readFrom(sources fs.FS) api.Plugin {
	const namespace = "pkg"
	resolve := func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		if args.Kind == api.ResolveCSSURLToken {
			return api.OnResolveResult{Path: args.Path, External: true}, nil
		}
		name := strings.TrimSuffix(path.Join(path.Dir(args.Importer), args.Path), ".js")
		for _, candidate := range []string{name, name + ".ts", name + "/index.ts"} {
			if info, err := fs.Stat(sources, candidate); err == nil && !info.IsDir() {
				return api.OnResolveResult{Path: candidate, Namespace: namespace}, nil
			}
		}
		return api.OnResolveResult{}, fmt.Errorf("%s is not embedded", name)
	}
	load := func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		data, err := fs.ReadFile(sources, args.Path)
		contents := string(data)
		return api.OnLoadResult{Contents: &contents, Loader: api.LoaderDefault}, err
	}
	return api.Plugin{Name: namespace, Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: ".*"}, resolve)
		build.OnLoad(api.OnLoadOptions{Filter: ".*", Namespace: namespace}, load)
	}}
}
