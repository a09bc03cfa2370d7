package reactor

import (
	"bytes"
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"extpkg/packager/diagnostic"
)

const (
	readTimeout     = 2 * time.Minute
	writeTimeout    = 10 * time.Minute
	maxResponseSize = 64 << 20
	maxRedirects    = 5
)

// response is one that was read to its end.
type response struct {
	host   string
	status int
	header http.Header
	body   []byte
}

func (r *response) ok() bool {
	return r.status >= http.StatusOK && r.status < http.StatusMultipleChoices
}

// isHTML goes by the body, since proxies label their pages carelessly.
func (r *response) isHTML() bool {
	return bytes.HasPrefix(bytes.TrimLeft(r.body, "\ufeff \t\r\n"), []byte("<"))
}

type roundTripFunc func(*http.Request) (*http.Response, error)

func (f roundTripFunc) RoundTrip(request *http.Request) (*http.Response, error) { return f(request) }

func newTransport(config Config) *http.Transport {
	return &http.Transport{
		DialContext:            config.Dial,
		ForceAttemptHTTP2:      true,
		TLSClientConfig:        &tls.Config{RootCAs: config.RootCAs},
		TLSHandshakeTimeout:    30 * time.Second,
		OnProxyConnectResponse: checkProxyResponse,
		Proxy: func(request *http.Request) (*url.URL, error) {
			// Plain HTTP is allowed for loopback only, so it must not leave the machine through a proxy.
			if config.Proxy == nil || isLoopback(request.URL.Hostname()) {
				return nil, nil
			}
			return config.Proxy(request.URL)
		},
	}
}

func checkProxyResponse(_ context.Context, proxy *url.URL, request *http.Request, answer *http.Response) error {
	if answer.StatusCode == http.StatusOK {
		return nil
	}
	return &Error{
		Code: codeConnection,
		Message: fmt.Sprintf("the proxy %s refused a connection to %s (HTTP %d %s)",
			proxy.Host, request.Host, answer.StatusCode, http.StatusText(answer.StatusCode)),
		Hint:      "check HTTPS_PROXY, with its user name and password, and NO_PROXY",
		Temporary: isTemporary(answer.StatusCode),
	}
}

// roundTrip makes one request and reads its whole response, so that a body that breaks off can be retried too.
func (c *Client) roundTrip(request *http.Request) (*http.Response, error) {
	timeout := writeTimeout
	if request.Method == http.MethodGet || request.URL.String() == c.config.TokenURL {
		timeout = readTimeout
	}
	ctx, cancel := context.WithTimeoutCause(request.Context(), timeout, fmt.Errorf("no response within %s", timeout))
	defer cancel()

	started := time.Now()
	answer, err := c.transport.RoundTrip(request.WithContext(ctx))
	var body []byte
	if err == nil {
		body, err = io.ReadAll(io.LimitReader(answer.Body, maxResponseSize+1))
		answer.Body.Close()
	}
	if err != nil {
		c.config.OnRequest(c.redact(fmt.Sprintf("%s %s: %v", request.Method, request.URL, err)))
		return nil, c.connectionError(request.URL.Host, err)
	}
	c.config.OnRequest(c.redact(fmt.Sprintf("%s %s: HTTP %d in %s",
		request.Method, request.URL, answer.StatusCode, time.Since(started).Round(time.Millisecond))))
	if len(body) > maxResponseSize {
		return nil, &Error{
			Code:    codeResponse,
			Message: fmt.Sprintf("the response of %s is over %s", request.URL.Host, diagnostic.Size(maxResponseSize)),
			Status:  answer.StatusCode,
		}
	}
	answer.Body = io.NopCloser(bytes.NewReader(body))
	return answer, nil
}

// checkRedirect follows a redirect only if it repeats the same kind of request at the same origin.
// Elsewhere the credentials would leak; and a write that became a GET would look like a success.
func (c *Client) checkRedirect(next *http.Request, earlier []*http.Request) error {
	first := earlier[0]
	refusal := &Error{
		Code:   codeResponse,
		Status: next.Response.StatusCode,
		Hint:   "a proxy or login page may be in the way; if the service has moved, set --api-url or --token-url",
	}
	switch {
	case next.URL.Scheme != first.URL.Scheme || next.URL.Host != first.URL.Host:
		refusal.Message = fmt.Sprintf("%s redirects to %s; pkg does not send credentials to another host",
			first.URL.Host, c.redact(next.URL.Scheme+"://"+next.URL.Host))
	case next.Method != first.Method:
		refusal.Message = fmt.Sprintf("%s redirects a %s to a %s", first.URL.Host, first.Method, next.Method)
	case len(earlier) > maxRedirects:
		refusal.Message = fmt.Sprintf("%s redirects more than %d times", first.URL.Host, maxRedirects)
	default:
		return nil
	}
	return refusal
}
