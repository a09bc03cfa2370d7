package jsonschema

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/dlclark/regexp2/v2"
	library "github.com/santhosh-tekuri/jsonschema/v6"
)

const (
	// patternTimeout ends a pattern that backtracks without end.
	patternTimeout = time.Second
	// maxPatternSize keeps the compiler, which recurses into groups, far from the end of Go's stack.
	maxPatternSize    = 100_000
	maxCachedPatterns = 1000
)

type pattern struct {
	source   string
	compiled *regexp2.Regexp
}

func (p *pattern) String() string { return p.source }

// MatchString counts a match that runs out of time as none.
func (p *pattern) MatchString(text string) bool {
	matched, err := p.compiled.MatchString(text)
	return matched && err == nil
}

// patterns is a cache, since schemas repeat their patterns and the library compiles each of them twice.
var patterns struct {
	sync.Mutex
	bySource map[string]*pattern
}

// MatchesPattern reports whether an ECMAScript pattern matches somewhere in a text. An invalid one matches nothing.
func MatchesPattern(source, text string) bool {
	compiled, err := compilePattern(source)
	return err == nil && compiled.MatchString(text)
}

// compilePattern reads a pattern as JavaScript does with the u flag, which JSON Schema recommends.
// One that is valid only without the flag is read without it.
func compilePattern(source string) (library.Regexp, error) {
	if len(source) > maxPatternSize {
		return nil, fmt.Errorf("it is longer than the limit of %d bytes", maxPatternSize)
	}
	patterns.Lock()
	defer patterns.Unlock()
	if known := patterns.bySource[source]; known != nil {
		return known, nil
	}
	compiled, err := regexp2.Compile(withoutNeedlessEscapes(source), regexp2.ECMAScript|regexp2.Unicode)
	if err != nil {
		compiled, err = regexp2.Compile(source, regexp2.ECMAScript)
	}
	if err != nil {
		return nil, err
	}
	compiled.MatchTimeout = patternTimeout
	if patterns.bySource == nil || len(patterns.bySource) >= maxCachedPatterns {
		patterns.bySource = map[string]*pattern{}
	}
	patterns.bySource[source] = &pattern{source: source, compiled: compiled}
	return patterns.bySource[source], nil
}

// withoutNeedlessEscapes writes escapes such as \- and \% in hexadecimal. The u flag forbids them,
// and without that flag a \p{L} in the same pattern would mean the letters "p{L}".
func withoutNeedlessEscapes(source string) string {
	var out strings.Builder
	for i := 0; i < len(source); i++ {
		out.WriteByte(source[i])
		if source[i] != '\\' || i+1 == len(source) {
			continue
		}
		i++
		if strings.IndexByte(" !\"#%&',-:;<=>@_`~", source[i]) >= 0 {
			fmt.Fprintf(&out, "x%02x", source[i])
		} else {
			out.WriteByte(source[i])
		}
	}
	return out.String()
}
