package javascript

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestBodySyntaxAcceptsWhatAFunctionMayHold(t *testing.T) {
	for _, body := range []string{
		"", "return a", "// note", "return arguments.length", "with (a) { return b; }", "var await = 1", "return new.target",
		"var a; return 010", "'use strict'; return this", "function b() {} var b;", "return '}'",
	} {
		if problems := BodySyntax(body, []string{"a"}); len(problems) > 0 {
			t.Errorf("%q: %+v", body, problems)
		}
	}
}

func TestBodySyntaxRefusesTheRestAtItsPlace(t *testing.T) {
	// The problem begins at the bar.
	for _, marked := range []string{
		"|}; leak(); {", "|}, function () {", "if (a) {}\n|}\nnext()", "let |a", "|export default 1", "é;\u2028var |= 1", "/* open|",
	} {
		body := strings.Replace(marked, "|", "", 1)
		if problems := BodySyntax(body, []string{"a"}); len(problems) == 0 || problems[0].Start != strings.Index(marked, "|") {
			t.Errorf("%q: %+v", marked, problems)
		}
	}
	// At the top level of a script, the braces would lie in a regular expression.
	if len(BodySyntax("await /1}, leak(), function () {1/ 1", nil)) == 0 {
		t.Error("a division after await closed the function")
	}
}

func TestNestingPastTheLimitIsRefused(t *testing.T) {
	if problems := BodySyntax(strings.Repeat("[", 1_000_000), nil); len(problems) != 1 || !strings.Contains(problems[0].Message, "limit") {
		t.Errorf("got %+v", problems)
	}
}

func TestOutlineFindsRequiresThatAreCode(t *testing.T) {
	outline := OutlineOf("// require('comment')\nrequire('./now'); var s = \"require('text')\"; exports.f = function () { require('./later'); };")
	var got []Call
	for _, call := range outline.Requires {
		got = append(got, Call{Name: call.Name, AtLoad: call.AtLoad})
	}
	if want := []Call{{Name: "./now", AtLoad: true}, {Name: "./later"}}; !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNewerSyntaxBeginsAfterES2020(t *testing.T) {
	for text, newer := range map[string]bool{"a?.b ?? c": false, "a ||= b": true, "class A { b = 1 }": true} {
		for _, outline := range []*Outline{OutlineOf(text), nil} {
			if got := NewerSyntax(text, outline); (got != nil) != newer {
				t.Errorf("%q: got %+v", text, got)
			}
		}
	}
}

func TestMinifyKeepsLicencesAndGlobals(t *testing.T) {
	got, problems := Minify("/*! licence */\n// note\nvar widget = 1 + 1;")
	if len(problems) > 0 || got != "/*! licence */var widget=2;\n" {
		t.Errorf("got %q, %+v", got, problems)
	}
}

func TestCompileReadsOnlyTheGivenFiles(t *testing.T) {
	sources := fstest.MapFS{
		"main.ts":   {Data: []byte(`import { word } from "./word"; console.log(word as string);`)},
		"word.ts":   {Data: []byte(`export const word = "landmark";`)},
		"broken.ts": {Data: []byte(`import "./absent";`)},
	}
	if script, err := Compile(sources, "main.ts"); err != nil || !strings.Contains(script, "landmark") {
		t.Errorf("got %q, %v", script, err)
	}
	if _, err := Compile(sources, "broken.ts"); err == nil || !strings.Contains(err.Error(), "absent") {
		t.Errorf("got %v", err)
	}
}

func TestTheQuickAnswerAcceptsOnlySoundScripts(t *testing.T) {
	for text, valid := range map[string]bool{"a--": true, "a // b": true, "if (a)": false, "let a, a": false, "/* a": false} {
		if parsesCleanly(text) != valid {
			t.Errorf("%q: want %t", text, valid)
		}
	}
}
