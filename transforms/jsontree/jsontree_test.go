package jsontree

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
)

func TestWritingKeepsWhatWasRead(t *testing.T) {
	const text = `{"z":12345678901234567890.10,"__proto__":{},"a":["\ud800","</script>\u2028",null,true]}`
	value, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	if got := value.Clone().JSON(""); got != text {
		t.Errorf("JSON = %s", got)
	}
	const script = `{"z":12345678901234567890.10,["__proto__"]:{},"a":["\ud800","\u003c/script>\u2028",null,true]}`
	if got := value.JavaScript(""); got != script {
		t.Errorf("JavaScript = %s", got)
	}
	if item := value.Get("a").Items[2]; text[item.Start:item.End] != "null" {
		t.Errorf("place = %d..%d", item.Start, item.End)
	}
}

func TestSlipsAreNamedAtTheirPlace(t *testing.T) {
	for text, want := range map[string]struct{ at, says string }{
		`{"a": 1, }`:             {", }", "no comma"},
		`[1, ]`:                  {", ]", "no comma"},
		"{// x\n}":               {"// x", "no comments"},
		`{"a": 1 "b": 2}`:        {`"b"`, "comma missing"},
		`{'a': 1}`:               {"'a'", "double quotes"},
		`{"a": [1`:               {"", "ends too early"},
		`{}}`:                    {"}", "follows the end"},
		" ":                      {"", "empty"},
		strings.Repeat("[", 999): {"[", "limit"},
	} {
		_, err := Parse(text)
		problem, ok := errors.AsType[*SyntaxError](err)
		if !ok || !strings.HasPrefix(text[problem.Offset:], want.at) || !strings.Contains(problem.Message+problem.Hint, want.says) {
			t.Errorf("%.20q: got %#v, want %v", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`{"a": [1, "b\u00e9", {"a": null}], "a": -1e9}`)
	f.Fuzz(func(t *testing.T, text string) {
		value, err := Parse(text)
		if err != nil {
			return
		}
		if !json.Valid([]byte(text)) || !json.Valid([]byte(value.JSON(" "))) {
			t.Fatalf("read %q and wrote %q", text, value.JSON(" "))
		}
	})
}
