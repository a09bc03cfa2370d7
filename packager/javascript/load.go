package javascript

import (
	"fmt"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"

	"extpkg/packager/textfile"
)

const maxSourceSize = 64 << 20

// LoadSource is an esbuild plugin's OnLoad for an author's file. It reads any encoding,
// and keeps from esbuild what would exhaust its stack.
func LoadSource(args api.OnLoadArgs) (api.OnLoadResult, error) {
	text, err := textfile.ReadFile(args.Path, maxSourceSize)
	if problems := TooDeep(text); problems != nil {
		err = fmt.Errorf("%s: %s", filepath.Base(args.Path), problems[0].Message)
	}
	return api.OnLoadResult{Contents: &text, Loader: api.LoaderDefault}, err
}
