package viewcheck

import (
	"testing"

	"extpkg/packager/diagnostic"
)

func TestALossIsPlacedInInit(t *testing.T) {
	const page = `<p>It's the text of init</p><script>bridge.register({
  init(info) { field.value = info.settings.text; },
  getSettings: () => ({text: field.value, note: 'text'}),
});</script>`
	source := diagnostic.NewSource("view.html", page)
	for key, want := range map[string]string{"text": "text; },", "note": "init(inf", "": "init(inf"} {
		if start, _ := findInInit(source, key); start < 0 || page[start:start+8] != want {
			t.Errorf("%q: got offset %d, want that of %q", key, start, want)
		}
	}
}
