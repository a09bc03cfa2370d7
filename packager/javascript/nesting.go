package javascript

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Both parsers recurse, and the end of Go's stack is fatal. They recurse into brackets, and along a chain such as
// "!!!a", "a.b.c" or "if … else if …". esbuild's time also grows with the cube of the depth of nested functions.
const (
	maxNesting = 1000
	maxChain   = 30_000
	// levelWeight holds a chain of arrow functions, or of "if" within "if", to the limit of nesting.
	levelWeight = maxChain / maxNesting
	// goja reads an arrow function's parameters twice, so each arrow function among them doubles its time.
	maxArrowsInParameters = 10
)

// TooDeep returns a problem for a script that is nested past the limit. Ask it before any parser.
func TooDeep(text string) []Fault {
	m := nestingMeter{open: []bracket{{}}}
	for at := 0; at < len(text); {
		start := at
		at += m.take(text[at:])
		if len(m.open)-1 > maxNesting {
			return tooDeepAt(start, "brackets are nested deeper than the limit of %d", maxNesting)
		}
		if m.innermost().arrows > maxArrowsInParameters {
			return tooDeepAt(start, "arrow functions are nested in parameters deeper than the limit of %d",
				maxArrowsInParameters)
		}
		if m.chain > maxChain {
			return tooDeepAt(start, "one statement is longer than the limit of %d tokens", maxChain)
		}
	}
	return nil
}

func tooDeepAt(offset int, format string, limit int) []Fault {
	return []Fault{{Start: offset, End: offset + 1, Message: fmt.Sprintf(format, limit)}}
}

// nestingMeter reads tokens roughly, since it also meets TypeScript, JSX and CSS. A misreading only shifts its counts.
type nestingMeter struct {
	// open begins with the script itself.
	open []bracket
	// closed is the bracket that the last token closed, if it did.
	closed bracket
	// chain counts the tokens of every statement that is still open.
	chain int
	// afterValue tells a division from a regular expression.
	afterValue, afterBrace bool
	// mayEnd is set where a statement is over, unless "else" or an operator follows.
	mayEnd bool
}

type bracket struct {
	chainBefore int
	inTemplate  bool
	// arrows is how deep arrow functions lie in each other's parameters within it.
	arrows int
}

// take reads one token, and returns its length.
func (m *nestingMeter) take(text string) int {
	first := text[0]
	switch {
	case first <= ' ':
		if first == '\n' && m.afterValue {
			m.mayEnd = true
		}
		return 1
	case strings.HasPrefix(text, "//"):
		return lengthUpTo(text, "\n")
	case strings.HasPrefix(text, "/*"):
		return min(len(text), 2+lengthUpTo(text[2:], "*/")+2)
	}
	word := text[:wordLength(text)]
	if m.startsAnew(first, word) {
		m.chain = m.innermost().chainBefore
	}
	afterValue := m.afterValue
	justClosed := m.closed
	m.closed = bracket{}
	m.chain++
	m.afterValue = true
	m.afterBrace = first == '}'
	m.mayEnd = first == ';' || first == '}'
	switch {
	case word != "":
		if word == "if" && afterValue {
			m.chain += levelWeight
		}
		m.afterValue = !slices.Contains([]string{"return", "typeof", "void", "case", "else", "in", "of"}, word)
		return len(word)
	case first == '"', first == '\'', first == '/' && !afterValue:
		return literalLength(text)
	case first == '`':
		return m.takeTemplate(text)
	case first == ')', first == ']', first == '}':
		m.closeBracket()
		if m.closed.inTemplate {
			return m.takeTemplate(text)
		}
		return 1
	case first == '(', first == '[', first == '{':
		m.open = append(m.open, bracket{chainBefore: m.chain})
	case strings.HasPrefix(text, "=>"):
		m.chain += levelWeight
		m.innermost().arrows = max(m.innermost().arrows, justClosed.arrows+1)
	}
	m.afterValue = false
	return 1
}

// startsAnew reports whether a token begins a list's next item, a statement or a CSS rule.
func (m *nestingMeter) startsAnew(first byte, word string) bool {
	isOperator := word == "" && m.afterValue
	continues := isOperator || word == "else" || word == "in" || word == "instanceof"
	isSelector := m.afterBrace && strings.IndexByte(".#@:[*", first) >= 0
	return first == ',' || isSelector || (m.mayEnd && !continues)
}

func (m *nestingMeter) closeBracket() {
	m.closed = *m.innermost()
	if len(m.open) > 1 {
		m.open = m.open[:len(m.open)-1]
	}
	m.chain = m.closed.chainBefore
	m.innermost().arrows = max(m.innermost().arrows, m.closed.arrows)
}

func (m *nestingMeter) innermost() *bracket { return &m.open[len(m.open)-1] }

// takeTemplate reads a template literal's text, up to its end or its next substitution.
func (m *nestingMeter) takeTemplate(text string) int {
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == '\\':
			i++
		case text[i] == '`':
			return i + 1
		case strings.HasPrefix(text[i:], "${"):
			m.open = append(m.open, bracket{chainBefore: m.chain, inTemplate: true})
			m.afterValue = false
			return i + 2
		}
	}
	return len(text)
}

// literalLength measures a string or a regular expression. Neither goes past its line.
func literalLength(text string) int {
	inClass := false
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '\n', c == text[0] && !inClass:
			return i + 1
		case text[0] == '/' && (c == '[' || c == ']'):
			inClass = c == '['
		}
	}
	return len(text)
}

func wordLength(text string) int {
	for i := range len(text) {
		c := text[i]
		isLetter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c >= utf8.RuneSelf
		isDigit := '0' <= c && c <= '9'
		if !isLetter && !isDigit && c != '_' && c != '$' {
			return i
		}
	}
	return len(text)
}

func lengthUpTo(text, end string) int {
	before, _, _ := strings.Cut(text, end)
	return len(before)
}
