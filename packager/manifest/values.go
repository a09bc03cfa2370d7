package manifest

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"unicode"

	"extpkg/packager/internal/versions"
	"extpkg/transforms/jsontree"
)

const (
	maxNameLength  = 214
	lowerAndDigits = "abcdefghijklmnopqrstuvwxyz0123456789"
	alphanumeric   = lowerAndDigits + "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
)

// firstOutside returns the first character of text that is not allowed, or "".
func firstOutside(text, allowed string) string {
	for _, r := range text {
		if !strings.ContainsRune(allowed, r) {
			return string(r)
		}
	}
	return ""
}

func name(c *checker, label string, v *jsontree.Value) {
	const allowed = lowerAndDigits + "-_.~"
	var broken string
	switch stray := firstOutside(v.Text, allowed); {
	case stray != "":
		broken = fmt.Sprintf("may hold only lower-case letters, digits and - _ . ~, not %q", stray)
	case v.Text[0] == '.' || v.Text[0] == '_':
		broken = "must not start with a dot or an underscore"
	case len(v.Text) > maxNameLength:
		c.fail(codeBadName, v, "", "%s has %d characters; the most is %d", label, len(v.Text), maxNameLength)
		return
	default:
		return
	}
	words := strings.FieldsFunc(strings.ToLower(v.Text), func(r rune) bool { return !strings.ContainsRune(allowed, r) })
	c.fail(codeBadName, v, didYouMean(strings.TrimLeft(strings.Join(words, "-"), "._")),
		"%s %q %s", label, v.Text, broken)
}

func didYouMean(mended string) string {
	if mended == "" {
		return ""
	}
	return fmt.Sprintf("did you mean %q?", mended)
}

// version follows Adobe rather than semver: a leading v passes, capitals do not.
func version(c *checker, label string, v *jsontree.Value) {
	rest, build, hasBuild := strings.Cut(strings.TrimPrefix(v.Text, "v"), "+")
	numbers, prerelease, hasPrerelease := strings.Cut(rest, "-")
	soundSuffix := func(suffix string) bool {
		return firstOutside(suffix, lowerAndDigits+"-.") == "" && !strings.Contains("."+suffix+".", "..")
	}
	if versions.IsStrict(numbers) && !strings.HasSuffix(v.Text, "-") &&
		(!hasPrerelease || soundSuffix(prerelease)) && (!hasBuild || soundSuffix(build)) {
		return
	}
	hint := `write it like "1.2.0" or "1.2.0-beta.1"`
	if mended := versions.Normal(strings.ToLower(v.Text)); mended != "" && mended != v.Text {
		hint = didYouMean(mended)
	}
	c.fail(codeBadVersion, v, hint,
		"%s %q must be three numbers without leading zeros; a suffix must be in lower case", label, v.Text)
}

func relativePath(extension string) rule {
	return func(c *checker, label string, v *jsontree.Value) { c.path(label, v, v.Text, extension) }
}

func viewPath(c *checker, label string, v *jsontree.Value) {
	c.path(label, v, withoutQuery(v.Text), ".html")
}

func (c *checker) path(label string, v *jsontree.Value, file, extension string) {
	switch stray := firstOutside(strings.Join(strings.Fields(file), ""), alphanumeric+"/_-."); {
	case strings.HasPrefix(file, "/"):
		c.fail(codeBadPath, v, didYouMean(strings.TrimLeft(v.Text, "/")),
			"%s %q must be relative, with no leading slash", label, v.Text)
	case stray == `\`:
		c.fail(codeBadPath, v, didYouMean(strings.ReplaceAll(v.Text, `\`, "/")),
			"%s %q must use forward slashes", label, v.Text)
	case stray != "":
		c.fail(codeBadPath, v, "rename the file",
			"%s %q may hold only ASCII letters, digits, spaces and / _ - . but has %q", label, v.Text, stray)
	case !strings.HasSuffix(file, extension) || file == extension:
		hint := ""
		if strings.HasSuffix(file, ".ts") {
			hint = "name the .js file: pkg compiles the .ts file beside it"
		}
		c.fail(codeBadPath, v, hint, "%s %q must name a file that ends in %s", label, v.Text, extension)
	}
}

func parseAddress(text string) *url.URL {
	parsed, err := url.Parse(text)
	if err != nil || parsed.Scheme == "" || firstOutside(text, alphanumeric+"-._~:/?#[]@!$&'()*+,;=%") != "" {
		return nil
	}
	return parsed
}

func address(c *checker, label string, v *jsontree.Value) {
	if parseAddress(v.Text) != nil {
		return
	}
	hint := "percent-encode spaces and characters outside ASCII"
	if !strings.Contains(v.Text, ":") && !strings.ContainsFunc(v.Text, unicode.IsSpace) {
		hint = didYouMean("https://" + strings.TrimLeft(v.Text, "/"))
	}
	c.fail(codeBadValue, v, hint,
		"%s %q must be a full address with its scheme, such as https://www.example.com", label, v.Text)
}

func exchangeAddress(c *checker, label string, v *jsontree.Value) {
	address(c, label, v)
	if parsed := parseAddress(v.Text); parsed != nil {
		host := "." + strings.ToLower(parsed.Hostname())
		if !strings.HasSuffix(host, ".adobe.com") && !strings.HasSuffix(host, ".adobeexchange.com") {
			c.warn(codeExchangeURL, v,
				"give the address of the extension's listing, or leave the key out until it is public",
				"%s %q is not on Adobe Exchange", label, v.Text)
		}
	}
}

func email(c *checker, label string, v *jsontree.Value) {
	const word, hostPart = "[\\w!#$%&'*+/=?^`{|}~-]+", `[A-Za-z\d]([A-Za-z\d-]*[A-Za-z\d])?`
	const whole = `^` + word + `(\.` + word + `)*@` + hostPart + `(\.` + hostPart + `)+$`
	if !regexp.MustCompile(whole).MatchString(v.Text) {
		c.fail(codeBadValue, v, "", "%s %q must be one address, such as dev@example.com", label, v.Text)
	}
}
