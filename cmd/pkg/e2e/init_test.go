//go:build e2e

package e2e

import "testing"

func TestInitPassesEveryCommandAndTypeChecks(t *testing.T) {
	for kind, additions := range map[string][]string{
		"web":               {"event", "condition", "action", "data-element", "shared-module", "configuration"},
		"edge":              {"condition", "action", "data-element", "shared-module", "configuration"},
		"tableau-dashboard": nil,
		"tableau-viz":       nil,
	} {
		for _, language := range []string{"--typescript=false", "--typescript"} {
			t.Run(kind+language, func(t *testing.T) {
				dir := t.TempDir()
				mustPkg(t, dir, "init", "--kind", kind, language)
				for _, addition := range additions {
					mustPkg(t, dir, "add", addition, "one-more")
				}
				mustPkg(t, dir, "check", "--strict")
				mustPkg(t, dir, "build")
				if additions != nil {
					mustPkg(t, dir, "test")
				}
				if language == "--typescript" {
					mustNode(t, dir, npmPath(t, "typescript/bin/tsc"))
				}
			})
		}
	}
}
