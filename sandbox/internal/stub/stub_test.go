package stub

import (
	"strings"
	"testing"

	"github.com/dop251/goja"
)

func TestScriptRecordsCalls(t *testing.T) {
	script, err := Script([]string{"gtag", "vendor.track", "kept"})
	if err != nil {
		t.Fatal(err)
	}
	const page = `var window = this, calls = [], kept = 1;
		function CustomEvent(type, init) { this.detail = init.detail; }
		function dispatchEvent(event) { calls.push(event.detail.name + JSON.stringify(event.detail.args)); }`
	const module = `gtag('a', 1); gtag.apply(null, ['b']); vendor.track.page().send(); new gtag.Client(2).start();
		gtag.id = 7; calls.push(gtag.id, kept, typeof vendor.other, typeof gtag.then, 'is ' + gtag);
		calls.join('\n')`
	got, err := goja.New().RunString(page + script + module)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		`gtag["a",1]`, `gtag["b"]`, `vendor.track.page[]`, `vendor.track.page().send[]`,
		`new gtag.Client[2]`, `new gtag.Client().start[]`, "7", "1", "undefined", "undefined", "is [stub gtag]",
	}
	if got.String() != strings.Join(want, "\n") {
		t.Errorf("got\n%s", got)
	}
}
