package jsonschema

import (
	"fmt"
	"net/mail"
	"net/netip"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/dlclark/regexp2/v2"
)

const (
	// patternTimeout ends a pattern that backtracks without end.
	patternTimeout = time.Second
	// maxPatternSize keeps the compiler, which recurses into groups, far from the end of Go's stack.
	maxPatternSize = 100_000
)

// CompilePattern reads a regular expression as JavaScript does.
func CompilePattern(source string) (matches func(string) bool, err error) {
	if len(source) > maxPatternSize {
		return nil, fmt.Errorf("it is longer than the limit of %d bytes", maxPatternSize)
	}
	compiled, err := regexp2.Compile(source, regexp2.ECMAScript)
	if err != nil {
		return nil, err
	}
	compiled.MatchTimeout = patternTimeout
	return func(text string) bool {
		matched, err := compiled.MatchString(text)
		return matched && err == nil
	}, nil
}

// formatTest returns nil for a format that is not known.
func formatTest(name string) func(string) bool {
	const pointer = `(/([^~/]|~[01])*)*`
	switch name {
	case "date":
		return isDate
	case "time":
		return isTime
	case "date-time":
		return func(s string) bool {
			return len(s) > 11 && isDate(s[:10]) && strings.EqualFold(s[10:11], "T") && isTime(s[11:])
		}
	case "email":
		return isEmail
	case "hostname":
		return isHostname
	case "ipv4":
		return func(s string) bool { return isIP(s) && !strings.Contains(s, ":") }
	case "ipv6":
		return func(s string) bool { return isIP(s) && strings.Contains(s, ":") }
	case "uri", "iri":
		return func(s string) bool {
			address, err := url.Parse(s)
			return err == nil && address.IsAbs()
		}
	case "uri-reference", "iri-reference":
		return func(s string) bool {
			_, err := url.Parse(s)
			return err == nil && !strings.Contains(s, `\`)
		}
	case "uri-template":
		return matching(`([^{}]|\{[^{}]*\})*`)
	case "json-pointer":
		return matching(pointer)
	case "relative-json-pointer":
		return matching(`(0|[1-9]\d*)(#|` + pointer + `)`)
	case "uuid":
		return matching(`(?i)[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}`)
	case "regex":
		return func(s string) bool {
			_, err := CompilePattern(s)
			return err == nil
		}
	}
	return nil
}

// matching compiles its pattern on first use, to keep it out of the start-up.
func matching(pattern string) func(string) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) })
	return func(s string) bool { return compiled().MatchString(s) }
}

var (
	isTime      = matching(`([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?([zZ]|[+-]([01]\d|2[0-3]):[0-5]\d)`)
	isHostLabel = matching(`[a-zA-Z\d]([a-zA-Z\d-]{0,61}[a-zA-Z\d])?`)
)

func isDate(s string) bool {
	_, err := time.Parse(time.DateOnly, s)
	return err == nil
}

func isIP(s string) bool {
	address, err := netip.ParseAddr(s)
	return err == nil && address.Zone() == ""
}

func isHostname(s string) bool {
	s = strings.TrimSuffix(s, ".")
	for label := range strings.SplitSeq(s, ".") {
		if !isHostLabel(label) {
			return false
		}
	}
	return len(s) <= 253
}

func isEmail(s string) bool {
	parsed, err := mail.ParseAddress(s)
	host := s[strings.LastIndex(s, "@")+1:]
	return err == nil && parsed.Name == "" && (isHostname(host) || strings.HasPrefix(host, "["))
}
