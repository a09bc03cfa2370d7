package library

import (
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"testing"

	"extpkg/packager/diagnostic"
)

const vendorProperty = `{"stubs": ["vendorQueue", "acme.track"], "responses": [
	{"url": "vendor.example/sdk.js", "file": ".sandbox/sdk.js"},
	{"url": "/api", "status": 201, "body": {"id": 7}, "headers": {"x-count": 1}, "delay": 2.5},
	{"url": "/down", "fail": true}]}`

func TestAPropertyHoldsResponsesAndStubs(t *testing.T) {
	extension := demo(t, map[string]string{".sandbox/sdk.js": "\xef\xbb\xbfwindow.sdk = {};"})
	property, found := ReadProperty(diagnostic.NewSource("property.json", vendorProperty), nil)
	if len(found) > 0 {
		t.Fatal(found)
	}
	got, found := property.Responses(extension.Tree)
	none := map[string]string{}
	want := []Response{
		{URL: "vendor.example/sdk.js", Status: 200, File: ".sandbox/sdk.js", Body: new("window.sdk = {};"), Headers: none},
		{URL: "/api", Status: 201, Body: new(`{"id":7}`), Headers: map[string]string{"x-count": "1"}, Delay: 2.5},
		{URL: "/down", Status: 200, Headers: none, Fail: true},
	}
	if len(found) > 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, found)
	}
	if got := property.Stubs(); !slices.Equal(got, []string{"vendorQueue", "acme.track"}) {
		t.Errorf("stubs are %q", got)
	}
}

func TestResponsesAndStubsStayOutOfTheLibrary(t *testing.T) {
	if mustBuild(t, demo(t), vendorProperty).Script != mustBuild(t, demo(t), "{}").Script {
		t.Error("responses or stubs changed the library")
	}
}

func TestAResponseFileMustLieInTheExtension(t *testing.T) {
	for _, name := range []string{"absent.js", "../outside.js", ""} {
		text := `{"responses": {"file": "` + name + `"}}`
		property, _ := ReadProperty(diagnostic.NewSource("property.json", text), nil)
		responses, found := property.Responses(demo(t, map[string]string{"../outside.js": "1"}).Tree)
		if len(responses) > 0 || len(found) != 1 || found[0].Code != codePropertyUnreadable {
			t.Errorf("%q: got %+v, %v", name, responses, found)
		}
	}
}

func TestFindingsInResponses(t *testing.T) {
	noFiles := func(string) ([]byte, error) { return nil, fs.ErrNotExist }
	for text, want := range map[string]string{
		`[{"url": 1}]`:                 "url must be a string",
		`["/api"]`:                     "a response must be an object",
		`[{"stats": 404}]`:             `did you mean "status"`,
		`[{"body": "", "file": "a"}]`:  "not both",
		`[{"url": "a", "file": "no"}]`: "cannot read the response's file",
		`[{`:                           "error",
	} {
		_, found := ReadResponses(diagnostic.NewSource("--responses", text), noFiles)
		if got := found.Text(false); len(found) != 1 || !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
