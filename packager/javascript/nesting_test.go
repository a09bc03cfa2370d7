package javascript

import (
	"strings"
	"testing"
)

func TestWhatWouldOverflowAParserIsRefused(t *testing.T) {
	for _, unit := range []string{"!", "a+", "a=>", "a.", "a()", "if(a);else ", "if(a){}\nelse ", `("))",`, "`${", "x:\n"} {
		if TooDeep(strings.Repeat(unit, maxChain+1)) == nil {
			t.Errorf("a chain of %q passed", unit)
		}
	}
}

func TestArrowFunctionsInParametersAreBounded(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("(a = ", depth) + "1" + strings.Repeat(") => 1", depth) }
	if TooDeep(nested(maxArrowsInParameters)) != nil || TooDeep(nested(maxArrowsInParameters+1)) == nil {
		t.Error("the limit is not where it is said to be")
	}
	if problems := TooDeep(strings.Repeat("f((a) => ", 100) + "1" + strings.Repeat(")", 100)); problems != nil {
		t.Error("callbacks in callbacks:", problems)
	}
}

func TestLongScriptsThatAreShallowPass(t *testing.T) {
	for _, unit := range []string{
		"a();", "a()\n", "1,", "function f(){}", "!function(){}();", "(a);", "x='(';", `x="\"(";`, "x=`(${a}(`;", "x=/[/(]/;",
		"/* ( */", "// (\n", "x=a/(b/c);", ".a{b:c}\n",
	} {
		if problems := TooDeep(strings.Repeat(unit, maxChain+1)); problems != nil {
			t.Errorf("a run of %q: %v", unit, problems)
		}
	}
}

func FuzzTooDeep(f *testing.F) {
	f.Add("x = `a${/[/]/.test('\\')}`; /* a")
	f.Fuzz(func(t *testing.T, text string) {
		if problems := TooDeep(text); problems != nil && problems[0].End > len(text) {
			t.Fatal("the problem lies outside the text:", problems)
		}
	})
}
