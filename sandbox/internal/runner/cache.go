package runner

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"extpkg/packager/atomicfile"
	"extpkg/packager/library"
	"extpkg/packager/manifest"
)

// cached keeps what compile gives in the user's cache folder, for this very executable.
// Compiling the page and the engine would be a large part of a short run.
// Without a usable cache it is only slower.
func cached(name string, compile func() (string, error)) (string, error) {
	folder, err := os.UserCacheDir()
	if err != nil {
		return compile()
	}
	stamp, err := executableStamp()
	if err != nil {
		return compile()
	}
	path := filepath.Join(folder, "extpkg", name)
	kept, _ := os.ReadFile(path) // at first there is none
	// The stamp comes last, so a file cut short does not pass.
	if code, isFresh := strings.CutSuffix(string(kept), stamp); isFresh {
		return code, nil
	}
	code, err := compile()
	if err == nil {
		_ = atomicfile.WriteFile(path, []byte(code+stamp))
	}
	return code, err
}

func cachedEngine(platform string) (string, error) {
	name := "web-engine.js"
	if platform == manifest.Edge {
		name = "edge-engine.js"
	}
	return cached(name, func() (string, error) { return library.BuiltInEngine(platform) })
}

// executableStamp returns a JavaScript comment that differs for every build of the program.
func executableStamp() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	info, err := os.Stat(self)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("// %q %d %d\n", self, info.Size(), info.ModTime().UnixNano()), nil
}
