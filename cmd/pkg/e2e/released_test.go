//go:build e2e

package e2e

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// The workbench's script reads most of tableau.json, so only a browser shows that it opens whole.
func TestAReleasedTableauStateReachesTheExtension(t *testing.T) {
	const stateFile = ".sandbox/tableau.json"
	dir := copyFolder(t, filepath.Join(repoRoot, "cmd/pkg/testdata/released/tableau"))
	read := func(path ...string) string {
		text, err := os.ReadFile(filepath.Join(path...))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	stored := read(dir, stateFile)
	writeFiles(t, dir, map[string]string{
		"index.html": strings.Replace(read(dir, "index.html"), "https://extensions.tableauusercontent.com/resources/", "", 1),
		"tableau.extensions.1.latest.min.js": read(repoRoot,
			"node_modules/@tableau/tabextsandbox/sandboxResources/tableau.extensions.1.16.0.min.js"),
	})

	b := newBrowser(t)
	workbench := b.open(startServe(t, dir))
	page := b.frame("/index.html")
	page.waitFor("window.initialized")
	got := page.eval(`(async () => {
		const { environment, settings, worksheetContent: { worksheet } } = tableau.extensions;
		const parameters = await worksheet.getParametersAsync();
		const summary = await worksheet.getSummaryDataAsync();
		return [
			environment.locale, environment.mode, settings.get('heading'), worksheet.name,
			...parameters.map((parameter) => [parameter.name, parameter.dataType, parameter.currentValue.value]),
			...summary.columns.map((column) => [column.fieldName, column.dataType]).sort(),
			...summary.data.map((row) => row.map((cell) => cell.value).sort()).sort(),
		].join(' | ');
	})()`)
	// The release gave the locale as it is stored, and English field names. Tableau does neither.
	const want = `"fr-fr | viewing | Takings “Ü” | Visits | Goal,int,12 | Label,string,Café | ` +
		`Day,date | MOY(Visits),float | Zip,string | 2024-02-01,3.5,8010 | 2024-03-01,6900,8"`
	if got != want {
		t.Errorf("the extension sees\n%s\nwant\n%s", got, want)
	}

	// A save by the workbench must keep all the rest.
	workbench.fill("select:has(option[value=authoring])", "authoring")
	eventually(t, func() error {
		var got, want any
		saved := read(dir, stateFile)
		changed := strings.Replace(stored, `"viewing"`, `"authoring"`, 1)
		if err := errors.Join(json.Unmarshal([]byte(saved), &got), json.Unmarshal([]byte(changed), &want)); err != nil {
			return err
		}
		if !reflect.DeepEqual(got, want) {
			return fmt.Errorf("the workbench saved\n%s", saved)
		}
		return nil
	})
}
