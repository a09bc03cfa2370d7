package browser

import (
	"slices"
	"testing"
)

func TestWindowsLooksWhereItsInstallersWrite(t *testing.T) {
	getenv := func(name string) string { return map[string]string{"ProgramFiles(x86)": `C:\Programs`}[name] }
	if got := candidates("windows", getenv); !slices.Contains(got, `C:\Programs\Microsoft\Edge\Application\msedge.exe`) {
		t.Errorf("Edge is not among %q", got)
	}
}
