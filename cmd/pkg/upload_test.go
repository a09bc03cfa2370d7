package main

import (
	"bytes"
	"encoding/json"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	mock "extpkg/cmd/pkg/internal/reactortest"
)

// No test of this package, and no script, can connect to anything but a mock.
func init() { dialAdobe = mock.Dial }

const exampleToPublish = "../../testdata/tags-web"

var mockCredentials = map[string]string{
	"REACTOR_IO_INTEGRATION_CLIENT_ID":     mock.ClientID,
	"REACTOR_IO_INTEGRATION_CLIENT_SECRET": mock.ClientSecret + "\n",
}

// publishRun is how upload or release has ended.
type publishRun struct {
	status         int
	stdout, stderr string
}

// runAgainst runs a command with both URLs set to the mock, and fails the test if it prints a credential.
func runAgainst(t *testing.T, server *mock.Server, variables map[string]string, command string, args ...string) publishRun {
	t.Helper()
	var stdout, stderr strings.Builder
	a := &app{
		stdin:  strings.NewReader("y\n"),
		stdout: &stdout,
		stderr: &stderr,
		getenv: func(name string) string { return variables[name] },
	}
	line := append([]string{command, "-C", exampleToPublish, "--api-url", server.URL, "--token-url", server.TokenURL}, args...)
	status := execute(t.Context(), line, a)
	if output := stdout.String() + stderr.String(); strings.Contains(output, "p8e-") || strings.Contains(output, mock.TokenPrefix) {
		t.Errorf("a credential was printed:\n%s", output)
	}
	return publishRun{status: status, stdout: stdout.String(), stderr: stderr.String()}
}

func (run publishRun) want(t *testing.T, status int, words ...string) {
	t.Helper()
	output := run.stdout + run.stderr
	if run.status != status {
		t.Errorf("exit status %d, want %d:\n%s", run.status, status, output)
	}
	for _, word := range words {
		if !strings.Contains(output, word) {
			t.Errorf("the output lacks %q:\n%s", word, output)
		}
	}
}

func wantWrites(t *testing.T, server *mock.Server, want string) {
	t.Helper()
	if got := server.Writes(); got != want {
		t.Errorf("the writes are %q, want %q", got, want)
	}
}

func TestUploadThenRelease(t *testing.T) {
	server := mock.NewServer(t)
	steps := []struct{ line, stdout string }{
		{"upload --dry-run", "would upload example-notices 1.0.0 as a new development package\n"},
		{"upload --verbose", "uploaded example-notices 1.0.0 as development package EP1\n"},
		{"upload --dry-run", "would upload example-notices 1.0.0 over development package EP1, which has version 1.0.0\n"},
		{"upload", "uploaded example-notices 1.0.0 as development package EP1\n"},
		{"release --confirm-package-release", "released example-notices 1.0.0 as private package EP1\n"},
	}
	for _, step := range steps {
		words := strings.Fields(step.line)
		run := runAgainst(t, server, mockCredentials, words[0], words[1:]...)
		if run.status != 0 || run.stdout != step.stdout {
			t.Fatalf("pkg %s: got %+v, want the output %q", step.line, run, step.stdout)
		}
	}
	runAgainst(t, server, mockCredentials, "upload", "--dry-run").want(t, 1, "[version-not-raised]")
	wantWrites(t, server, "create EP1, update EP1, release EP1")

	built := filepath.Join(t.TempDir(), "built.zip")
	quiet := &app{stdout: io.Discard, stderr: io.Discard, getenv: os.Getenv}
	execute(t.Context(), []string{"build", exampleToPublish, "--out", built}, quiet)
	if want, err := os.ReadFile(built); err != nil || !bytes.Equal(server.Zip("EP1"), want) {
		t.Errorf("the upload is not the zip that pkg build writes (error %v)", err)
	}
}

func TestUploadSendsNothingBroken(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(exampleToPublish)); err != nil {
		t.Fatal(err)
	}
	if err := os.Remove(filepath.Join(folder, "icon.svg")); err != nil {
		t.Fatal(err)
	}
	server := mock.NewServer(t)
	runAgainst(t, server, mockCredentials, "upload", folder).want(t, 1, "icon.svg", "nothing was uploaded")
	runAgainst(t, server, mockCredentials, "upload", "../tableau-viz").want(t, 1, "Tableau")
	if got := server.Requests(mock.Token, mock.List, mock.Create); len(got) > 0 {
		t.Errorf("the server got %d requests", len(got))
	}
}

func TestUploadReportsInJSON(t *testing.T) {
	type report struct {
		OK          bool
		Action      string
		Package     struct{ ID, Version, Status string }
		Diagnostics []struct{ Code string }
	}
	server := mock.NewServer(t)
	server.PendingPolls = 1000
	run := runAgainst(t, server, mockCredentials, "upload", "--format", "json", "--upload-timeout", "0.05")
	run.want(t, 1, "package EP1 is still being processed", "may yet succeed")
	var got report
	if err := json.Unmarshal([]byte(run.stdout), &got); err != nil {
		t.Fatal(err)
	}
	if got.OK || got.Action != "create" || got.Package.ID != "EP1" || got.Package.Status != "pending" {
		t.Errorf("got %+v", got)
	}
	if len(got.Diagnostics) != 1 || got.Diagnostics[0].Code != "processing-unfinished" {
		t.Errorf("got the diagnostics %+v", got.Diagnostics)
	}
}

func TestCredentialsAreChosenAsAdobesToolsDo(t *testing.T) {
	const prefix = "REACTOR_IO_INTEGRATION_"
	wrong := map[string]string{prefix + "CLIENT_ID": "wrong", prefix + "CLIENT_SECRET": "wrong"}
	cases := []struct {
		name          string
		variables     map[string]string
		args          []string
		tokenRequests int
	}{
		{"flags win", wrong, []string{"--auth.client-id", mock.ClientID, "--auth.client-secret=" + mock.ClientSecret}, 1},
		{"camel case", nil, []string{"--auth.clientId", mock.ClientID, "--auth.clientSecret", mock.ClientSecret, "--uploadTimeout=9"}, 1},
		{"token flag", wrong, []string{"--auth.access-token", mock.AccessToken, "--auth.scheme", "oauth-server-to-server"}, 0},
		{"token variable wins", map[string]string{prefix + "ACCESS_TOKEN": mock.AccessToken}, []string{"--auth.client-id=a", "--auth.client-secret=b"}, 0},
		{"stage", map[string]string{prefix + "ACCESS_TOKEN": "wrong", prefix + "ACCESS_TOKEN_STAGE": mock.AccessToken}, []string{"--environment=stage"}, 0},
		{
			"development",
			map[string]string{prefix + "CLIENT_ID_DEVELOPMENT": mock.ClientID, prefix + "CLIENT_SECRET_DEVELOPMENT": mock.ClientSecret},
			[]string{"--environment=development"}, 1,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			server := mock.NewServer(t)
			runAgainst(t, server, c.variables, "upload", append(c.args, "--dry-run")...).want(t, 0)
			if got := len(server.Requests(mock.Token)); got != c.tokenRequests {
				t.Errorf("%d token requests, want %d", got, c.tokenRequests)
			}
		})
	}
	runAgainst(t, mock.NewServer(t), mockCredentials, "upload", "--auth.scope", "openid").want(t, 1, "invalid_scope")
}

func TestWrongUsageOfUploadSendsNothingAndShowsNoSecret(t *testing.T) {
	cases := map[string][]string{
		"CLIENT_ID_STAGE":          {"--environment", "stage"},
		"CLIENT_SECRET_STAGE":      {"--environment", "stage", "--auth.client-id", "a"},
		"--upload-timeout":         {"--upload-timeout", "NaN"},
		"--api-url would send":     {"--api-url", "http://reactor.invalid"},
		"--token-url would send":   {"--token-url", "http://ims.invalid"},
		"oauth-server-to-server":   {"--auth.scheme", "jwt"},
		"instead of its value":     {"--auth.client-id", "--auth.client-secret", mock.ClientSecret},
		"client-secret=[redacted]": {"-auth.client-secret=" + mock.ClientSecret},
	}
	server := mock.NewServer(t)
	for words, args := range cases {
		runAgainst(t, server, mockCredentials, "upload", args...).want(t, 2, words)
	}
	if got := server.Requests(mock.Token, mock.List); len(got) > 0 {
		t.Errorf("the server got %d requests", len(got))
	}
}

func TestUploadGoesThroughAProxyWithItsOwnCertificate(t *testing.T) {
	server := mock.NewServer(t)
	secure := httptest.NewTLSServer(server)
	mock.AllowDial(t, secure)
	proxy := httptest.NewServer(tunnelTo(secure.Listener.Addr().String()))
	mock.AllowDial(t, proxy)
	certificate := filepath.Join(t.TempDir(), "root.pem")
	block := &pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw}
	if err := os.WriteFile(certificate, pem.EncodeToMemory(block), 0o644); err != nil {
		t.Fatal(err)
	}

	// The test certificate is for this name. Only the proxy above can take it anywhere, and that leads to the mock.
	viaProxy := []string{"--api-url", "https://example.com", "--auth.access-token", mock.AccessToken}
	proxyURL := url.URL{Scheme: "http", User: url.UserPassword("me", "p8e-proxy"), Host: proxy.Listener.Addr().String()}
	variables := map[string]string{"https_proxy": proxyURL.String(), "NODE_EXTRA_CA_CERTS": certificate}
	runAgainst(t, server, variables, "upload", append(viaProxy, "--verbose")...).want(t, 0)
	wantWrites(t, server, "create EP1")

	variables["HTTPS_PROXY"] = proxy.URL
	runAgainst(t, server, variables, "upload", viaProxy...).want(t, 1, "the proxy", "HTTP 407")
}

// tunnelTo is a proxy that wants a password, and connects everyone to the same test server.
func tunnelTo(hostAndPort string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodConnect || r.Header.Get("Proxy-Authorization") == "" {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		server, err := mock.Dial(r.Context(), "tcp", hostAndPort)
		if err != nil {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		client, _, err := http.NewResponseController(w).Hijack()
		if err != nil {
			server.Close()
			return
		}
		_, _ = io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")
		var copying sync.WaitGroup
		forward := func(to, from net.Conn) {
			_, _ = io.Copy(to, from)
			to.Close()
		}
		copying.Go(func() { forward(server, client) })
		copying.Go(func() { forward(client, server) })
		copying.Wait()
	}
}
