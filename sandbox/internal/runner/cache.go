package runner

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"extpkg/packager/atomicfile"
)

// cached keeps what compile gives in the user's cache folder, for this very executable.
// Compiling the page would be a third of a short run. Without a usable cache it is only slower.
func cached(name string, compile func() (string, error)) (string, error) {
	folder, err := os.UserCacheDir()
	self, selfErr := os.Executable()
	info, statErr := os.Stat(self)
	if err != nil || selfErr != nil || statErr != nil {
		return compile()
	}
	path := filepath.Join(folder, "extpkg", name)
	stamp := fmt.Sprintf("// %q %d %d\n", self, info.Size(), info.ModTime().UnixNano())
	kept, _ := os.ReadFile(path)
	// The stamp comes last, so a file cut short does not pass.
	if code, fresh := strings.CutSuffix(string(kept), stamp); fresh {
		return code, nil
	}
	code, err := compile()
	if err == nil {
		_ = atomicfile.WriteFile(path, []byte(code+stamp))
	}
	return code, err
}
