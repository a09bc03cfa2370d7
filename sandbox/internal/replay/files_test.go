package replay

import "testing"

func TestFilesBesideTheLibrary(t *testing.T) {
	dir := t.TempDir()
	writeFiles(t, dir, map[string]string{
		"saved/RC1-source.js":               "moved",
		"saved/build/RC2-source.js":         "moved and nested",
		"saved/hostedLibFiles/EP1/own.js":   "published",
		"saved/hostedLibFiles/EP1/gone.js":  "published and dropped",
		"saved/hostedLibFiles/EP2/other.js": "of another extension",
		"saved/notes.txt":                   "private",
		"outside.js":                        "private",
	})
	f := files{
		Dir:         dir + "/saved",
		Scripts:     map[string]bool{"/co/build/RC1-source.js": true, "/co/build/RC2-source.js": true, "/co/RC3-source.js": true, "/co/sdk.js": false},
		HostedBases: []string{"/co/hostedLibFiles/EP1/", "/co/hostedLibFiles/EP2/"},
		OwnBase:     "/co/hostedLibFiles/EP1/",
		WorkingCopy: map[string]string{"own.js": "new", "unsaved.js": "new"},
	}
	for _, test := range []struct {
		path      string
		isSwapped bool
		body      string
		status    fileStatus
	}{
		{path: "build/RC1-source.js", body: "moved", status: fileFound},
		{path: "build/RC2-source.js?v=1", body: "moved and nested", status: fileFound},
		{path: "RC3-source.js", status: fileNotSaved},
		{path: "hostedLibFiles/EP1/own.min.js", body: "published", status: fileFound},
		{path: "hostedLibFiles/EP1/own.min.js", isSwapped: true, body: "new", status: fileFound},
		{path: "hostedLibFiles/EP1/unsaved.js", body: "new", status: fileBorrowed},
		{path: "hostedLibFiles/EP1/gone.js", isSwapped: true, status: fileDropped},
		{path: "hostedLibFiles/EP2/other.js", isSwapped: true, body: "of another extension", status: fileFound},
		{path: "sdk.js", status: fileForeign},
		{path: "notes.txt", status: fileForeign},
		{path: "hostedLibFiles/EP2/%2e%2e/outside.js", status: fileNotSaved},
	} {
		body, status := f.find("https://cdn.example.com/co/"+test.path, test.isSwapped)
		if body != test.body || status != test.status {
			t.Errorf("%+v: got %q, %d", test, body, status)
		}
	}
}
