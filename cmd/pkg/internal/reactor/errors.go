package reactor

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"golang.org/x/net/html"

	"extpkg/packager/diagnostic"
)

const (
	codeConnection diagnostic.Code = "connection-failed"
	codeToken      diagnostic.Code = "token-refused"
	codeRefused    diagnostic.Code = "request-refused"
	codeResponse   diagnostic.Code = "unexpected-response"
)

// Error is a request that failed. It holds no credential.
type Error struct {
	Code          diagnostic.Code
	Message, Hint string
	// Problems are the server's own reasons.
	Problems []Problem
	// Status is the HTTP status, or 0 if no whole response arrived.
	Status int
	// Temporary says that the same request may succeed later.
	Temporary bool

	// header is the response's, for its Retry-After.
	header http.Header
}

func (e *Error) Error() string {
	if len(e.Problems) == 0 {
		return e.Message
	}
	return e.Message + ": " + e.Problems[0].String()
}

// Diagnostics returns one error for each of the server's reasons, or a single one if it gave none.
func (e *Error) Diagnostics() diagnostic.List {
	if len(e.Problems) == 0 {
		return diagnostic.List{{Severity: diagnostic.Error, Code: e.Code, Message: e.Message, Hint: e.Hint}}
	}
	var found diagnostic.List
	for _, problem := range e.Problems {
		found.Add(diagnostic.Diagnostic{
			Severity: diagnostic.Error,
			Code:     e.Code,
			Message:  e.Message + ": " + problem.String(),
			Hint:     cmp.Or(problem.Hint(), e.Hint),
		})
	}
	return found
}

// MayHaveTakenEffect reports whether the server may have carried out the request in spite of the error.
func (e *Error) MayHaveTakenEffect() bool {
	if e.Code == codeToken {
		return false
	}
	if e.Status == 0 {
		return e.Temporary
	}
	return e.Status < http.StatusMultipleChoices || e.Status >= http.StatusInternalServerError
}

// connectionError explains a request that got no whole response.
func (c *Client) connectionError(host string, err error) *Error {
	if explained, ok := errors.AsType[*Error](err); ok {
		return explained
	}
	if untrusted, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return &Error{
			Code:    codeConnection,
			Message: fmt.Sprintf("the TLS certificate of %s is not trusted: %v", host, untrusted.Err),
			Hint: "if a proxy of your company signs certificates, " +
				"set NODE_EXTRA_CA_CERTS to a PEM file with its root certificate",
		}
	}
	return &Error{
		Code:      codeConnection,
		Message:   fmt.Sprintf("the connection to %s failed: %s", host, c.redact(err.Error())),
		Hint:      "check the network, and the variables HTTPS_PROXY and NO_PROXY",
		Temporary: true,
	}
}

// responseError explains a response that is not the JSON that was asked for. The purpose is like "the upload".
func (c *Client) responseError(purpose string, r *response) *Error {
	failure := &Error{
		Code:      codeRefused,
		Status:    r.status,
		Temporary: isTemporary(r.status),
		Problems:  c.readProblems(r.body),
		header:    r.header,
	}
	status := strings.TrimSpace(fmt.Sprintf("HTTP %d %s", r.status, http.StatusText(r.status)))
	switch {
	case r.isHTML():
		failure.Code = codeResponse
		failure.Message = fmt.Sprintf("%s answered %s with an HTML page instead of JSON (%s)", r.host, purpose, status)
		if title := pageTitle(r.body); title != "" {
			failure.Message += fmt.Sprintf(", titled %q", c.excerpt(title))
		}
		failure.Hint = "a proxy, firewall or login page may be in the way, the URL may be wrong, or Adobe may be down"
	case r.ok():
		failure.Code = codeResponse
		failure.Message = fmt.Sprintf("the response of %s to %s is not what Adobe's API sends (%s)",
			r.host, purpose, status)
		failure.Hint = "check --api-url and --token-url"
	default:
		failure.Message = fmt.Sprintf("%s refused %s (%s)", r.host, purpose, status)
		if text := c.excerpt(string(r.body)); text != "" && len(failure.Problems) == 0 {
			failure.Message += ": " + text
		}
		failure.Hint = statusHint(r.status)
	}
	if wait := retryAfter(failure); wait > maxRetryAfter {
		failure.Temporary = false
		failure.Hint = fmt.Sprintf("the server asks for a pause of %s; try again after that", wait.Round(time.Second))
	}
	return failure
}

func isTemporary(status int) bool {
	if status == http.StatusTooManyRequests || status == http.StatusRequestTimeout {
		return true
	}
	return status >= http.StatusInternalServerError && status != http.StatusNotImplemented
}

func statusHint(status int) string {
	switch {
	case status == http.StatusForbidden:
		return hintNoRights
	case status == http.StatusTooManyRequests:
		return "Adobe is limiting the rate of your requests; try again later"
	case status >= http.StatusInternalServerError:
		return hintAdobeProblem
	}
	return ""
}

// readProblems reads the error bodies of the API, of the gateway before it, and of the token service.
func (c *Client) readProblems(body []byte) []Problem {
	var parsed struct {
		Errors           []Problem `json:"errors"`
		GatewayCode      text      `json:"error_code"`
		GatewayMessage   text      `json:"message"`
		TokenCode        text      `json:"error"`
		TokenDescription text      `json:"error_description"`
	}
	if json.Unmarshal(body, &parsed) != nil {
		return nil
	}
	single := Problem{
		Code:   cmp.Or(parsed.GatewayCode, parsed.TokenCode),
		Detail: cmp.Or(parsed.GatewayMessage, parsed.TokenDescription),
	}
	if len(parsed.Errors) == 0 && single != (Problem{}) {
		parsed.Errors = []Problem{single}
	}
	return c.redactProblems(parsed.Errors)
}

func pageTitle(page []byte) string {
	tokens := html.NewTokenizer(bytes.NewReader(page))
	for tokens.Next() != html.ErrorToken {
		token := tokens.Token()
		if token.Type == html.StartTagToken && token.Data == "title" && tokens.Next() == html.TextToken {
			return tokens.Token().Data
		}
	}
	return ""
}
