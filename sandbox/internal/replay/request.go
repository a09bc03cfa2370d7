package replay

import (
	"fmt"
	"net/url"
	"strings"

	"extpkg/sandbox/internal/runner"
	"extpkg/transforms/jsontree"
)

// observeRequest takes a request apart, so that the order of its parameters is no difference
// and a report can name the one that differs.
func observeRequest(request runner.Request) observation {
	withoutFragment, _, _ := strings.Cut(request.URL, "#")
	endpoint, query, _ := strings.Cut(withoutFragment, "?")
	fields := map[string]string{"kind": request.Kind, "method": request.Method, "url": endpoint}
	addParameters(fields, "query.", query)
	for name, value := range request.Headers {
		fields["headers."+strings.ToLower(name)] = value
	}
	text := request.Method + " " + request.URL
	if request.Body != nil && *request.Body != "" {
		addBody(fields, *request.Body)
		text += " " + *request.Body
	}
	return observation{Kind: kindRequest, Subject: request.Method + " " + endpoint, Text: text, Fields: fields}
}

func addBody(fields map[string]string, body string) {
	parsed, err := jsontree.Parse(body)
	switch {
	case err == nil && (parsed.Is(jsontree.Object) || parsed.Is(jsontree.Array)):
		addLeaves(fields, "body", parsed)
	case strings.Contains(body, "=") && !strings.ContainsAny(body, " \n{<"):
		addParameters(fields, "body.", body)
	default:
		fields["body"] = body
	}
}

func addParameters(fields map[string]string, prefix, encoded string) {
	count := map[string]int{}
	for pair := range strings.SplitSeq(encoded, "&") {
		if pair == "" {
			continue
		}
		name, value, _ := strings.Cut(pair, "=")
		name = prefix + decodeParameter(name)
		count[name]++
		if count[name] > 1 {
			name = fmt.Sprintf("%s[%d]", name, count[name]-1)
		}
		fields[name] = decodeParameter(value)
	}
}

func decodeParameter(text string) string {
	if decoded, err := url.QueryUnescape(text); err == nil {
		return decoded
	}
	return text
}

func addLeaves(fields map[string]string, path string, value *jsontree.Value) {
	if len(value.Members) == 0 && len(value.Items) == 0 {
		fields[path] = value.JSON("")
	}
	for _, member := range value.Members {
		addLeaves(fields, path+"."+member.Key, member.Value)
	}
	for i, item := range value.Items {
		addLeaves(fields, fmt.Sprintf("%s[%d]", path, i), item)
	}
}
