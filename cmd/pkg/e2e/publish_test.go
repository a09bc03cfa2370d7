//go:build e2e

package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"mime"
	"mime/multipart"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	mock "extpkg/cmd/pkg/internal/reactortest"
)

// publisher runs an upload or release in a folder, with both of its URLs set to the mock.
type publisher func(t *testing.T, server *mock.Server, dir, command string, args ...string) outcome

func publishWithAdobe(t *testing.T, server *mock.Server, dir, command string, args ...string) outcome {
	t.Setenv("REACTOR_MOCK", server.URL)
	tool := map[string]string{"upload": "reactor-uploader", "release": "reactor-releaser"}[command]
	program := filepath.Join(repoRoot, "node_modules/@adobe", tool, "bin/index.js")
	preload := filepath.Join(repoRoot, "cmd/pkg/e2e/testdata/reactor-mock-only.js")
	return runProgram(t, dir, "node", append([]string{"--require", preload, program}, args...)...)
}

func publishWithPkg(t *testing.T, server *mock.Server, dir, command string, args ...string) outcome {
	// Should pkg ever ignore the URLs, its connection to Adobe would end at the mock, which is no proxy.
	t.Setenv("HTTPS_PROXY", server.URL)
	t.Setenv("NO_PROXY", "")
	t.Setenv("no_proxy", "")
	line := []string{command, "--api-url", server.URL, "--token-url", server.TokenURL}
	return runProgram(t, dir, pkgBinary, append(line, args...)...)
}

func useMockCredentials(t *testing.T) {
	t.Setenv("REACTOR_IO_INTEGRATION_CLIENT_ID", mock.ClientID)
	t.Setenv("REACTOR_IO_INTEGRATION_CLIENT_SECRET", mock.ClientSecret)
	t.Setenv("REACTOR_IO_INTEGRATION_ACCESS_TOKEN", "")
}

// describeRequest returns all that matters of a request, without what two clients may choose freely.
func describeRequest(t *testing.T, request mock.Request) string {
	t.Helper()
	line := request.Method + " " + request.Path
	mediaType, parameters, err := mime.ParseMediaType(request.Header.Get("Content-Type"))
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	if request.Kind == mock.Token {
		form, err := url.ParseQuery(string(request.Body))
		return fmt.Sprintln(line, mediaType, form, err)
	}
	for _, header := range []string{"Accept", "Cache-Control", "X-Api-Key"} {
		line += " " + request.Header.Get(header)
	}
	if request.Kind == mock.Release {
		var body any
		err := json.Unmarshal(request.Body, &body)
		return fmt.Sprintln(line, mediaType, body, err)
	}
	part, err := multipart.NewReader(bytes.NewReader(request.Body), parameters["boundary"]).NextPart()
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return fmt.Sprintln(line, mediaType, part.FormName(), part.FileName(), part.Header.Get("Content-Type"))
}

// The same script runs with Adobe's tools, which checks the mock, and with pkg, which must send the same.
func TestUploadAndReleaseSendWhatAdobesToolsDo(t *testing.T) {
	useMockCredentials(t)
	dir := copyExample(t, "tags-web")
	mustPkg(t, dir, "build", "--out", "built.zip")
	built, err := os.ReadFile(filepath.Join(dir, "built.zip"))
	if err != nil {
		t.Fatal(err)
	}
	script := []string{
		"upload built.zip --upload-timeout 60",
		"upload built.zip --environment production --auth.scope openid,read_organizations",
		"release --confirm-package-release --auth.access-token " + mock.AccessToken,
	}

	var sent [][]string
	for _, publish := range []publisher{publishWithAdobe, publishWithPkg} {
		server := mock.NewServer(t, mock.Package{ID: "EP1", Name: "example-notices", Version: "0.9.0", Availability: "private"})
		server.PendingPolls = 1
		for _, line := range script {
			words := strings.Fields(line)
			if ended := publish(t, server, dir, words[0], words[1:]...); ended.status != 0 {
				t.Fatalf("%s: %+v", line, ended)
			}
		}
		if got, want := server.Writes(), "create EP2, update EP2, release EP2"; got != want {
			t.Fatalf("the writes are %q, want %q", got, want)
		}
		if !bytes.Equal(server.Zip("EP2"), built) {
			t.Error("the mock did not get the zip's bytes")
		}
		var requests []string
		for _, request := range server.Requests(mock.Token, mock.Create, mock.Update, mock.Release) {
			requests = append(requests, describeRequest(t, request))
		}
		sent = append(sent, requests)
	}
	if !slices.Equal(sent[0], sent[1]) {
		t.Errorf("Adobe's tools sent\n%s\nand pkg sent\n%s", sent[0], sent[1])
	}
}

func TestAdobesUploaderAndPkgReadTheSameFailures(t *testing.T) {
	useMockCredentials(t)
	dir := copyExample(t, "tags-web")
	mustPkg(t, dir, "build", "--out", "built.zip")
	for name, publish := range map[string]publisher{"Adobe": publishWithAdobe, "pkg": publishWithPkg} {
		failing := mock.NewServer(t)
		failing.ProcessingErrors = []string{"minification-error"}
		released := mock.NewServer(t, mock.Package{ID: "EP1", Name: "example-notices", Version: "1.0.0", Availability: "private"})
		for server, words := range map[*mock.Server]string{failing: "details of minification-error", released: "1.0.0 is not above"} {
			ended := publish(t, server, dir, "upload", "built.zip")
			if ended.status != 1 || !strings.Contains(ended.stdout+ended.stderr, words) {
				t.Errorf("%s: want status 1 and %q, got %+v", name, words, ended)
			}
		}
	}
}
