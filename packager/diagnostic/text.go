package diagnostic

import (
	"fmt"
	"strings"
	"unicode"
)

// Text renders the findings for a terminal, each with its source line and hint.
// A warning that only repeats an earlier one in another place takes one line.
func (l List) Text(colour bool) string {
	paint := func(style, text string) string {
		if !colour {
			return text
		}
		return "\x1b[" + style + "m" + text + "\x1b[0m"
	}
	var out strings.Builder
	printed := map[[2]string]bool{}
	for _, d := range l {
		tone := "1;33"
		if d.Severity == Error {
			tone = "1;31"
		}
		fmt.Fprintf(&out, "%s%s: %s %s\n", paint("1", Printable(d.place())), paint(tone, string(d.Severity)),
			Printable(d.Message), paint("2", "["+string(d.Code)+"]"))
		wording := [2]string{d.Message, d.Hint}
		if d.Severity == Warning && printed[wording] {
			continue
		}
		printed[wording] = true
		if d.Excerpt != "" {
			number := fmt.Sprintf("%5d", d.Line)
			fmt.Fprintf(&out, "%s %s\n", paint("2", number+" |"), Printable(d.Excerpt))
			fmt.Fprintf(&out, "%s %s%s\n", paint("2", strings.Repeat(" ", len(number))+" |"), d.underlineIndent(),
				paint(tone, strings.Repeat("~", max(d.Length, 1))))
		}
		if d.Hint != "" {
			fmt.Fprintf(&out, "  %s %s\n", paint("36", "hint:"), Printable(d.Hint))
		}
	}
	return out.String()
}

// Summary counts the findings in words.
func (l List) Summary() string {
	if len(l) == 0 {
		return "no problems"
	}
	return Plural(l.Count(Error), "error") + ", " + Plural(l.Count(Warning), "warning")
}

// underlineIndent repeats the excerpt's tabs, so that the underline meets its text.
func (d Diagnostic) underlineIndent() string {
	characters := []rune(d.Excerpt)
	return strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(characters[:max(0, min(d.ExcerptColumn-1, len(characters)))]))
}

// Printable replaces control characters, so that a user's text cannot steer the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
