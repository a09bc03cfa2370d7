package library

import (
	"embed"
	"sync"

	"extpkg/packager/javascript"
	"extpkg/packager/manifest"
)

//go:embed engine
var engineSource embed.FS

var (
	webEngine  = sync.OnceValues(func() (string, error) { return javascript.Compile(engineSource, "engine/main.ts") })
	edgeEngine = sync.OnceValues(func() (string, error) { return javascript.Compile(engineSource, "engine/edge.ts") })
)

// BuiltInEngine returns the script that Build uses for a platform unless Options.Engine is set.
// It compiles on the first call, so a short-lived process gains by keeping it on disk.
func BuiltInEngine(platform string) (string, error) {
	if platform == manifest.Edge {
		return edgeEngine()
	}
	return webEngine()
}
