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

func TestLongScriptsThatAreShallowPass(t *testing.T) {
	for _, unit := range []string{
		"a();", "a()\n", "1,", "function f(){}", "!function(){}();", "(a);", "x='(';", `x="\"(";`, "x=`(${a}(`;", "x=/[/(]/;",
		"/* ( */", "// (\n", "x=a/(b/c);", ".a{b:c}\n",
	} {
		if faults := TooDeep(strings.Repeat(unit, maxChain+1)); faults != nil {
			t.Errorf("a run of %q: %v", unit, faults)
		}
	}
}

func FuzzTooDeep(f *testing.F) {
	f.Add("x = `a${/[/]/.test('\\')}`; /* a")
	f.Fuzz(func(t *testing.T, text string) {
		if faults := TooDeep(strings.Repeat(" ", maxNesting) + text[:min(len(text), maxNesting)]); faults != nil {
			t.Fatal("a short text was refused:", faults)
		}
	})
}
