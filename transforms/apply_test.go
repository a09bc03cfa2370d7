package transforms

import (
	"errors"
	"strings"
	"testing"

	"extpkg/transforms/jsontree"
)

// applyAll takes transforms written as "TYPE PATH".
func applyAll(t *testing.T, settings string, written ...string) Result {
	t.Helper()
	value, err := jsontree.Parse(settings)
	if err != nil {
		t.Fatal(err)
	}
	var list []Transform
	for _, text := range written {
		kind, pathText, _ := strings.Cut(text, " ")
		path, err := ParsePath(pathText)
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, Transform{Type: kind, Path: path, Parameters: []string{"x", "y"}, ReservedKey: "originId"})
	}
	before := value.JSON("")
	result := Apply(value, list, Context{OriginID: "RC1", FileURL: "/files/", CheckCode: func(code string, _ []string) error {
		if code == "}" {
			return errors.New("unbalanced")
		}
		return nil
	}})
	if value.JSON("") != before {
		t.Errorf("the input was changed to %s", value.JSON(""))
	}
	return result
}

func TestWhatEachTransformEmits(t *testing.T) {
	for _, c := range [][3]string{
		{"remove a", `{"a":0,"b":false}`, `{"b":false}`},
		{"remove a", `{"a":null}`, `{}`},
		{"remove a.b", `{"a":{"b":""}}`, `{"a":{}}`},
		{"remove a[]", `{"a":[1,2]}`, `{"a":[]}`},
		{"remove a[][].b", `{"a":[[{"b":1,"c":2}],[null,{"b":3}]]}`, `{"a":[[{"c":2}],[null,{}]]}`},
		{"remove a[]", `{"a":{"":1}}`, `{"a":{"":1}}`},
		{"function a", `{"a":null}`, `{"a":null}`},
		{"file a.b", `{"c":12345678901234567890}`, `{"c":12345678901234567890}`},
		{"add a[].id", `{"a":[{},1]}`, `{"a":[{"id":"RC1"},1]}`},
	} {
		if got := applyAll(t, c[1], c[0]); got.Settings.JSON("") != c[2] || len(got.Faults) > 0 || len(got.Done) == 0 {
			t.Errorf("%s on %s: got %s, %+v", c[0], c[1], got.Settings.JSON(""), got)
		}
	}
}

func TestAFunctionMayEndInAComment(t *testing.T) {
	got := applyAll(t, `{"a":["return '$&' // end"]}`, "function a[]").Settings.Get("a").Items[0]
	if got.Kind != jsontree.Code || got.Text != "function (x, y) {\nreturn '$&' // end\n}" {
		t.Errorf("got %+v", got)
	}
}

func TestFilesAreNamedByTheirContent(t *testing.T) {
	got := applyAll(t, `{"a":["one","two","one"]}`, "file a[]")
	urls := got.Settings.Get("a").Items
	if len(got.Files) != 2 || got.Files[0].Content != "one" || got.Files[1].URL != urls[1].Text ||
		urls[0].Text != urls[2].Text || urls[0].Text == urls[1].Text {
		t.Errorf("got %s and %+v", got.Settings.JSON(""), got.Files)
	}
}

func TestCustomCodeRegistersItselfUnderItsAddress(t *testing.T) {
	got := applyAll(t, `{"source":"say(\"a  b\")"}`, "customCode source")
	want := `_satellite.__registerScript("` + got.Settings.Get("source").Text + `", "say(\"a  b\")");` + "\n"
	if !got.Settings.Get("isExternal").True() || len(got.Files) != 1 || got.Files[0].Content != want {
		t.Errorf("got %s and %+v", got.Settings.JSON(""), got.Files)
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	got := applyAll(t, `{"a":[{"b":"ok"},{"b":7},{"b":"}"}]}`, "function a[].b").Faults
	if len(got) != 2 || got[0].Path != "a[1].b" || got[1].Path != "a[2].b" || got[1].Text != "unbalanced" {
		t.Errorf("got %+v", got)
	}
}
