package reactor

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	mock "extpkg/cmd/pkg/internal/reactortest"
)

// testClient is a client of a mock that keeps all that it would show the user.
type testClient struct {
	*Client
	shown strings.Builder
}

func newTestClient(t *testing.T, server *mock.Server, changes ...func(*Config)) *testClient {
	t.Helper()
	client := &testClient{}
	show := func(line string) { client.shown.WriteString(line + "\n") }
	config := Config{
		APIURL:       server.URL,
		TokenURL:     server.TokenURL,
		ClientID:     mock.ClientID,
		ClientSecret: mock.ClientSecret,
		Scope:        DefaultScope,
		Dial:         mock.Dial,
		RetryWait:    time.Millisecond,
		OnRetry:      show,
		OnRequest:    show,
	}
	for _, change := range changes {
		change(&config)
	}
	var err error
	if client.Client, err = NewClient(config); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(client.Close)
	return client
}

func (c *testClient) list(t *testing.T) error {
	_, err := c.Packages(t.Context(), "notes", "web")
	return err
}

// wantFailure returns the error as the user would read it.
func wantFailure(t *testing.T, err error, words ...string) string {
	t.Helper()
	failure, ok := errors.AsType[*Error](err)
	if !ok {
		t.Fatalf("got %v, want a request that failed", err)
	}
	text := failure.Diagnostics().Text(false)
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("the error lacks %q:\n%s", word, text)
		}
	}
	return text
}

func always(interceptor mock.Interceptor) []mock.Interceptor {
	return slices.Repeat([]mock.Interceptor{interceptor}, 20)
}

func TestPackagesReadsEveryPageAndMatchesNameAndPlatform(t *testing.T) {
	var packages []mock.Package
	for i := range 230 {
		packages = append(packages, mock.Package{ID: fmt.Sprint("other", i), Name: "Notes", Version: "9.0.0"})
	}
	packages[7] = mock.Package{ID: "edge", Name: "notes", Platform: "edge", Version: "1.0.0"}
	packages[100] = mock.Package{ID: "second page", Name: "notes", Version: "1.0.0.pre.beta.4"}
	packages[229] = mock.Package{ID: "last", Name: "notes", Version: "1.0.0-a.pre.b"}
	for _, ignoreFilters := range []bool{true, false} {
		server := mock.NewServer(t, packages...)
		server.IgnoreFilters = ignoreFilters
		found, err := newTestClient(t, server).Packages(t.Context(), "notes", "web")
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, listed := range found {
			got = append(got, listed.ID+" "+listed.Version)
		}
		if want := []string{"second page 1.0.0-beta.4", "last 1.0.0-a.pre.b"}; !slices.Equal(got, want) {
			t.Errorf("with filters ignored %t: got %q, want %q", ignoreFilters, got, want)
		}
	}
}

func TestEachFailureNamesItsCause(t *testing.T) {
	const page = "\n<!DOCTYPE html><title>Blocked by  policy</title><p>Ask your administrator"
	const refusal = `{"errors": [{"code": "not-authorized", "title": "No", "detail": "Not you", "meta": {"request_id": "R7"}},
		{"code": 12, "detail": {"path": "a.js"}}, "just words", {"reason": "odd"}]}`
	cases := []struct {
		name   string
		kind   mock.Kind
		answer mock.Interceptor
		tries  int
		words  []string
	}{
		{"refused token", mock.Token, mock.Answer(400, `{"error": "invalid_client", "error_description": "invalid client_id"}`), 1,
			[]string{"refused the token request", "invalid_client: invalid client_id", "[token-refused]", "client id and secret"}},
		{"refused token with 401", mock.Token, mock.Answer(401, `{"error": "invalid_client"}`), 1, []string{"[token-refused]"}},
		{"refused token with 200", mock.Token, mock.Answer(200, `{"error": "invalid_scope"}`), 1, []string{"[token-refused]", "--auth.scope"}},
		{"no token", mock.Token, mock.Answer(200, `{}`), 1, []string{"token request is not what Adobe's API sends"}},
		{"page for a token", mock.Token, mock.Answer(200, page), 1, []string{"HTML page", `"Blocked by policy"`}},
		{"page with 200", mock.List, mock.Answer(200, page), 1, []string{"HTML page", "HTTP 200"}},
		{"page with 502", mock.List, mock.Answer(502, page), 5, []string{"HTML page", "HTTP 502 Bad Gateway"}},
		{"plain text", mock.List, mock.Answer(403, "no\nentry"), 1, []string{"HTTP 403 Forbidden): no entry", "Develop Extensions"}},
		{"every reason", mock.List, mock.Answer(403, refusal), 1,
			[]string{"not-authorized: No: Not you (request R7)", `12: {"path": "a.js"}`, "just words", `{"reason": "odd"}`}},
		{"throttled", mock.List, mock.Throttle(), 8, []string{"429050: Too many requests"}},
		{"long pause", mock.List, mock.Throttle("Retry-After", "3600"), 1, []string{"a pause of 1h0m0s"}},
		{"broken off", mock.List, mock.Disconnect, 5, []string{"[connection-failed]", "unexpected EOF"}},
		{"no list", mock.List, mock.Answer(200, `{"data": null}`), 1, []string{"[unexpected-response]"}},
		{"no id", mock.List, mock.Answer(200, `{"data": [{}]}`), 1, []string{"[unexpected-response]"}},
		{"endless list", mock.List, mock.Answer(200, `{"data": [], "meta": {"pagination": {"next_page": 2}}}`), 2, []string{"page 2 leads to page 2"}},
		{"new token refused", mock.List, mock.Answer(401, `{"message": "not valid"}`), 2, []string{"[token-refused]", "not valid"}},
		{"endless redirect", mock.List, mock.Answer(302, "", "Location", "/extension_packages"), 6, []string{"more than 5 times"}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			server := mock.NewServer(t)
			server.Intercept(c.kind, always(c.answer)...)
			wantFailure(t, newTestClient(t, server).list(t), c.words...)
			if got := len(server.Requests(c.kind)); got != c.tries {
				t.Errorf("%d requests, want %d", got, c.tries)
			}
		})
	}
}

func TestReadsAndTokenRequestsAreRetried(t *testing.T) {
	server := mock.NewServer(t)
	for _, kind := range []mock.Kind{mock.Token, mock.List} {
		server.Intercept(kind, mock.Disconnect, mock.Answer(503, "<html>"), mock.Throttle())
	}
	if err := newTestClient(t, server).list(t); err != nil {
		t.Fatal(err)
	}
}

func TestAWriteIsNeverRetried(t *testing.T) {
	answers := map[string]mock.Interceptor{"500": mock.Answer(500, ""), "429": mock.Throttle(), "cut": mock.Disconnect}
	for name, answer := range answers {
		server := mock.NewServer(t)
		server.Intercept(mock.Create, answer)
		server.Intercept(mock.Release, answer)
		client := newTestClient(t, server)
		_, uploadErr := client.Upload(t.Context(), "", "a.zip", nil)
		_, releaseErr := client.Release(t.Context(), "EP1")
		if sent := len(server.Requests(mock.Create, mock.Release)); uploadErr == nil || releaseErr == nil || sent != 2 {
			t.Errorf("%s: %d writes, with the errors %v and %v", name, sent, uploadErr, releaseErr)
		}
	}
}

func TestRetryAfterSetsThePause(t *testing.T) {
	inTwoMinutes := time.Now().Add(150 * time.Second).UTC().Format(http.TimeFormat)
	for header, want := range map[string]string{"90": "waiting 1m30s", inTwoMinutes: "waiting 2m", "soon": "waiting 1ms"} {
		server := mock.NewServer(t)
		server.Intercept(mock.List, mock.Throttle("Retry-After", header))
		ctx, cancel := context.WithCancel(t.Context())
		var announced string
		client := newTestClient(t, server, func(config *Config) {
			config.OnRetry = func(line string) {
				announced = line
				cancel()
			}
		})
		_, err := client.Packages(ctx, "notes", "web")
		cancel()
		if !errors.Is(err, context.Canceled) || !strings.Contains(announced, want) {
			t.Errorf("Retry-After %s: announced %q and returned %v, want %q", header, announced, err, want)
		}
	}
}

func TestATokenIsKeptUntilItExpires(t *testing.T) {
	for lifetime, want := range map[int]int{86399: 1, 1: 3} {
		server := mock.NewServer(t)
		server.TokenLifetime = lifetime
		client := newTestClient(t, server)
		if err := errors.Join(client.list(t), client.list(t), client.list(t)); err != nil {
			t.Fatal(err)
		}
		if got := len(server.Requests(mock.Token)); got != want {
			t.Errorf("a lifetime of %d s: %d token requests, want %d", lifetime, got, want)
		}
	}
}

func TestARefusedTokenIsRenewed(t *testing.T) {
	server := mock.NewServer(t, mock.Package{ID: "EP1"})
	server.Intercept(mock.Release, mock.Before(server.ExpireTokens))
	if _, err := newTestClient(t, server).Release(t.Context(), "EP1"); err != nil || server.Writes() != "release EP1" {
		t.Errorf("got the writes %q and the error %v", server.Writes(), err)
	}
}

func TestAGivenTokenIsNotRenewed(t *testing.T) {
	server := mock.NewServer(t)
	server.ExpireTokens()
	client := newTestClient(t, server, func(config *Config) { config.AccessToken = mock.AccessToken })
	wantFailure(t, client.list(t), "[token-refused]", "may have expired")
	if got := len(server.Requests(mock.Token, mock.List)); got != 1 {
		t.Errorf("%d requests, want 1", got)
	}
}

func TestCredentialsThatAServerRepeatsAreNotShown(t *testing.T) {
	bodies := []string{
		`%s`, `<title>%s</title>`, `{"message": "%s"}`, `{"errors": [{"code": "%[1]s", "title": "%[1]s", "detail": "%[1]s"}]}`,
		strings.Repeat("x", maxExcerptLength-len("client_id=mock-client&client_secret=p8e-made")) + `%s`,
	}
	for _, body := range bodies {
		for _, kind := range []mock.Kind{mock.Token, mock.List} {
			server := mock.NewServer(t)
			server.Intercept(kind, always(func(w http.ResponseWriter, r *http.Request, _ http.HandlerFunc) {
				form, _ := io.ReadAll(r.Body)
				w.WriteHeader(http.StatusInternalServerError)
				fmt.Fprintf(w, body, string(form)+r.Header.Get("Authorization")+" "+mock.ClientSecret)
			})...)
			client := newTestClient(t, server)
			shown := wantFailure(t, client.list(t), "[redact") + client.shown.String()
			if strings.Contains(shown, "p8e-made") || strings.Contains(shown, mock.TokenPrefix) {
				t.Errorf("a credential was shown:\n%s", shown)
			}
		}
	}
}

func TestARedirectToAnotherOriginIsNotFollowed(t *testing.T) {
	for _, status := range []int{301, 302, 303, 307, 308} {
		for _, kind := range []mock.Kind{mock.Token, mock.List} {
			server, other := mock.NewServer(t), mock.NewServer(t)
			target := map[mock.Kind]string{mock.Token: other.TokenURL, mock.List: other.URL + "/extension_packages"}
			server.Intercept(kind, mock.Answer(status, "", "Location", target[kind]))
			wantFailure(t, newTestClient(t, server).list(t), "redirects to "+other.URL)
			if got := other.Requests(mock.Token, mock.List, ""); len(got) > 0 {
				t.Errorf("%d for %s: the other server got %v", status, kind, got)
			}
		}
	}
}

func TestARedirectWithinTheOriginMustKeepTheMethod(t *testing.T) {
	server := mock.NewServer(t, mock.Package{ID: "EP1"})
	server.Intercept(mock.Release,
		mock.Answer(303, "", "Location", "/extension_packages/EP1"),
		mock.Answer(307, "", "Location", "/extension_packages/EP1"))
	client := newTestClient(t, server)
	_, err := client.Release(t.Context(), "EP1")
	wantFailure(t, err, "redirects a PATCH to a GET")
	if _, err := client.Release(t.Context(), "EP1"); err != nil || server.Writes() != "release EP1" {
		t.Errorf("after a 307: the writes %q and the error %v", server.Writes(), err)
	}
}

func TestCheckURL(t *testing.T) {
	for _, allowed := range []string{"https://reactor.example/v1/", "http://LocalHost:1", "http://127.0.0.2", "http://[::1]:1"} {
		if err := CheckURL(allowed); err != nil {
			t.Errorf("%s: %v", allowed, err)
		}
	}
	refused := []string{
		"http://reactor.example", "http://localhost.example", "http://127.0.0.1.example", "http://192.0.2.1", "http://0.0.0.0",
		"http://localhost:hunter2@reactor.example", "https://me:hunter2@reactor.example", "https://reactor.example?hunter2",
		"reactor.example", "ftp://localhost", "https://", "", "https://me:hunter2@reactor.example:port",
	}
	for _, text := range refused {
		if err := CheckURL(text); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got the error %v", text, err)
		}
	}
}

func TestACertificateMustBeTrusted(t *testing.T) {
	server := mock.NewServer(t)
	secure := httptest.NewUnstartedServer(server)
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	mock.AllowDial(t, secure)
	roots := x509.NewCertPool()
	overTLS := func(config *Config) {
		config.APIURL = secure.URL
		config.RootCAs = roots
	}
	client := newTestClient(t, server, overTLS)
	wantFailure(t, client.list(t), "certificate", "is not trusted", "NODE_EXTRA_CA_CERTS")
	if strings.Contains(client.shown.String(), "waiting") {
		t.Errorf("it was retried:\n%s", &client.shown)
	}
	roots = x509.NewCertPool()
	roots.AddCert(secure.Certificate())
	if err := newTestClient(t, server, overTLS).list(t); err != nil {
		t.Error(err)
	}
}

func TestLoopbackNeverGoesThroughAProxy(t *testing.T) {
	client := newTestClient(t, mock.NewServer(t), func(config *Config) {
		config.Proxy = func(*url.URL) (*url.URL, error) { return nil, errors.New("the proxy was asked") }
	})
	if err := client.list(t); err != nil {
		t.Error(err)
	}
}
