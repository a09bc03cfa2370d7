// Package stub has the recording stub that stands in for a vendor's global under an Adobe Tags library,
// in the simulated page and in the workbench's test page.
package stub

import (
	"embed"
	"encoding/json"

	"github.com/evanw/esbuild/pkg/api"

	"extpkg/packager/javascript"
)

// Source is the stub's TypeScript.
//
//go:embed *.ts
var Source embed.FS

// Script returns a script for a browser that installs a stub for each name.
// Each call of one fires the event "pkg-stub-call" on the window, with the detail {name, args}.
func Script(names []string) (string, error) {
	list, err := json.Marshal(append([]string{}, names...))
	if err != nil {
		return "", err
	}
	return javascript.Compile(Source, "browser.ts", func(options *api.BuildOptions) {
		options.Define = map[string]string{"STUB_NAMES": string(list)}
	})
}
