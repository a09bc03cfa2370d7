package main

import (
	"strings"
	"testing"

	mock "extpkg/cmd/pkg/internal/reactortest"
)

var uploadedExample = mock.Package{ID: "EP1", Name: "example-notices", Version: "1.0.0"}

func TestReleaseTakesNoAnswerFromAPipe(t *testing.T) {
	server := mock.NewServer(t, uploadedExample)
	runAgainst(t, server, mockCredentials, "release").want(t, 2, "--confirm-package-release")
	runAgainst(t, server, mockCredentials, "release", "--confirm-package-release=false").want(t, 2)
	wantWrites(t, server, "")
}

// answerRelease runs a release as on a terminal, where the user types the answer.
func answerRelease(t *testing.T, server *mock.Server, typed string) (shown string, err error) {
	var stderr strings.Builder
	a := &app{stdin: strings.NewReader(typed), stderr: &stderr, getenv: func(string) string { return "" }}
	environment := "production"
	connection := &connectionFlags{
		apiURL:      server.URL,
		tokenURL:    server.TokenURL,
		accessToken: mock.AccessToken,
		environment: &environment,
	}
	err = a.release(t.Context(), exampleToPublish, releaseFlags{connection: connection}, &publishReport{})
	return stderr.String(), err
}

func TestReleaseAsksWithNoAsTheDefault(t *testing.T) {
	answers := map[string]string{"y\n": "release EP1", " YES\r\n": "release EP1", "\n": "", "n\n": "", "yeah no\n": "", "y": "", "": ""}
	for typed, writes := range answers {
		server := mock.NewServer(t, uploadedExample)
		shown, err := answerRelease(t, server, typed)
		if !strings.Contains(shown, "Release example-notices 1.0.0 (package EP1)") || (err == nil) != (writes != "") {
			t.Errorf("answer %q: got the error %v after\n%s", typed, err, shown)
		}
		wantWrites(t, server, writes)
	}
}

func TestReleaseNoticesAnUploadWhileItAsks(t *testing.T) {
	server := mock.NewServer(t, uploadedExample)
	server.Intercept(mock.Get, mock.Before(func() {
		server.Change("EP1", func(p *mock.Package) { p.Version = "1.1.0" })
	}))
	if _, err := answerRelease(t, server, "y\n"); err == nil || !strings.Contains(err.Error(), "1.1.0") {
		t.Errorf("got the error %v", err)
	}
	wantWrites(t, server, "")
}
