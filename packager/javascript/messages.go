package javascript

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/evanw/esbuild/pkg/api"
)

// Fault is a message about a script, at byte offsets in its text.
type Fault struct {
	Start, End    int
	Message, Hint string
}

// Faults places esbuild's messages about a text.
func Faults(text string, messages []api.Message) []Fault {
	faults := make([]Fault, len(messages))
	for i, message := range messages {
		faults[i].Message = lowerFirst(message.Text)
		if at := message.Location; at != nil {
			faults[i].Start = min(lineStart(text, at.Line)+at.Column, len(text))
			faults[i].End = faults[i].Start + at.Length
			if at.Suggestion != "" {
				faults[i].Hint = fmt.Sprintf("try %q here", at.Suggestion)
			}
		}
	}
	return faults
}

// Syntax returns the syntax errors of a script or an ES module.
func Syntax(text string) []Fault {
	if faults := TooDeep(text); faults != nil {
		return faults
	}
	awaitHelpers()
	return Faults(text, parse(text))
}

func parse(text string) []api.Message {
	return api.Transform(text, api.TransformOptions{MinifyWhitespace: true}).Errors
}

// awaitHelpers has esbuild parse its own helpers, which takes longer than a small extension's scripts.
// It keeps them for later calls, but calls that come together would each do the work.
var awaitHelpers = sync.OnceFunc(func() { parse("") })

// lineStart counts lines as JavaScript does, where U+2028 and U+2029 end one too.
func lineStart(text string, line int) int {
	offset := 0
	for ; line > 1; line-- {
		end := strings.IndexAny(text[offset:], "\r\n\u2028\u2029")
		if end < 0 {
			return len(text)
		}
		offset += end
		_, width := utf8.DecodeRuneInString(text[offset:])
		if strings.HasPrefix(text[offset:], "\r\n") {
			width++
		}
		offset += width
	}
	return offset
}

func lowerFirst(sentence string) string {
	if len(sentence) > 1 && unicode.IsLower(rune(sentence[1])) {
		return strings.ToLower(sentence[:1]) + sentence[1:]
	}
	return sentence
}
