package publish

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"extpkg/cmd/pkg/internal/reactor"
	mock "extpkg/cmd/pkg/internal/reactortest"
)

const manifestText = `{
  "name": "notes", "platform": "web", "version": "1.10.0", "displayName": "Notes", "description": "Shows notes.",
  "author": {"name": "Example Co"}, "viewBasePath": "view/",
  "actions": [{"name": "show", "displayName": "Show", "libPath": "lib/show.js",
    "schema": {"type": "object", "properties": {"text": {"type": "string"}}, "required": ["text"]}}]
}`

var extensionFiles = map[string]string{
	"extension.json": manifestText,
	"lib/show.js":    "module.exports = function (settings) { console.log(settings.text); };",
}

// writeExtension returns a folder with the extension, in which the given files replace its own.
func writeExtension(t *testing.T, changed map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for _, files := range []map[string]string{extensionFiles, changed} {
		for name, text := range files {
			path := filepath.Join(folder, name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
				t.Fatal(err)
			}
		}
	}
	return folder
}

// zipAsItIs zips a folder without building it.
func zipAsItIs(t *testing.T, folder string) string {
	t.Helper()
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	path := filepath.Join(t.TempDir(), "mine.zip")
	if err := errors.Join(writer.AddFS(os.DirFS(folder)), writer.Close(), os.WriteFile(path, data.Bytes(), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func newPublisher(t *testing.T, server *mock.Server) *Publisher {
	t.Helper()
	show := func(line string) { t.Log(line) }
	client, err := reactor.NewClient(reactor.Config{
		APIURL:      server.URL,
		TokenURL:    server.TokenURL,
		AccessToken: mock.AccessToken,
		Dial:        mock.Dial,
		RetryWait:   time.Millisecond,
		OnRetry:     show,
		OnRequest:   show,
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(client.Close)
	return &Publisher{Client: client, Progress: show, PollInterval: time.Millisecond}
}

func prepare(t *testing.T, path string) *Archive {
	t.Helper()
	archive, found, err := Prepare(t.Context(), path)
	if archive == nil {
		t.Fatalf("%v\n%s", err, found.Text(false))
	}
	return archive
}

func upload(t *testing.T, server *mock.Server) error {
	t.Helper()
	publisher := newPublisher(t, server)
	plan, err := publisher.PlanUpload(t.Context(), prepare(t, writeExtension(t, nil)))
	if err == nil {
		_, err = publisher.Upload(t.Context(), plan, time.Minute)
	}
	return err
}

func release(t *testing.T, server *mock.Server) error {
	t.Helper()
	// A release needs only the manifest, so the module may be broken or not yet built.
	local, err := LoadManifest(writeExtension(t, map[string]string{"lib/show.js": "("}))
	if err != nil {
		t.Fatal(err)
	}
	publisher := newPublisher(t, server)
	candidate, err := publisher.FindReleasable(t.Context(), local)
	if err == nil {
		_, err = publisher.Release(t.Context(), candidate)
	}
	return err
}

func development(id, version, status string) mock.Package {
	return mock.Package{ID: id, Name: "notes", Version: version, Status: status}
}

func released(id, version string) mock.Package {
	return mock.Package{ID: id, Name: "notes", Version: version, Availability: "private"}
}

func times(count int, interceptor mock.Interceptor) []mock.Interceptor {
	return slices.Repeat([]mock.Interceptor{interceptor}, count)
}

// scenario is what Adobe has and does, and how a command must end.
type scenario struct {
	name     string
	packages []mock.Package
	arrange  func(*mock.Server)
	// writes were carried out, and sent is how many were asked for.
	writes string
	sent   int
	// failure has the words of the error, or none for success.
	failure []string
}

func runScenarios(t *testing.T, command func(*testing.T, *mock.Server) error, scenarios []scenario) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			server := mock.NewServer(t, s.packages...)
			if s.arrange != nil {
				s.arrange(server)
			}
			err := command(t, server)
			if (err != nil) != (len(s.failure) > 0) {
				t.Errorf("got the error %v, want %q", err, s.failure)
			}
			shown := Diagnostics(err).Text(false)
			for _, word := range s.failure {
				if !strings.Contains(shown, word) {
					t.Errorf("the error lacks %q:\n%s", word, shown)
				}
			}
			sent := len(server.Requests(mock.Create, mock.Update, mock.Release))
			if server.Writes() != s.writes || sent != s.sent {
				t.Errorf("%d requests wrote %q, want %d that write %q", sent, server.Writes(), s.sent, s.writes)
			}
		})
	}
}

func intercept(kind mock.Kind, interceptors ...mock.Interceptor) func(*mock.Server) {
	return func(server *mock.Server) { server.Intercept(kind, interceptors...) }
}

var gatewayTimeout = mock.Answer(http.StatusGatewayTimeout, "<html>")

func TestUploadLooksBeforeItWrites(t *testing.T) {
	edge := released("EP1", "2.0.0")
	edge.Platform = "edge"
	public := released("EP2", "1.11.0")
	public.Availability = "public"
	runScenarios(t, upload, []scenario{
		{name: "first version", writes: "create EP1", sent: 1},
		{name: "above the released one", packages: []mock.Package{released("EP1", "1.9.0")}, writes: "create EP2", sent: 1},
		{name: "above its own prerelease", packages: []mock.Package{released("EP1", "1.10.0.pre.beta.4")}, writes: "create EP2", sent: 1},
		{name: "another platform", packages: []mock.Package{edge}, writes: "create EP2", sent: 1},
		{name: "over a failed one", packages: []mock.Package{development("EP1", "3.0.0", "failed")}, writes: "update EP1", sent: 1},
		{
			name:     "over the one with its version",
			packages: []mock.Package{development("EP1", "1.0.0", ""), development("EP2", "1.10.0", ""), development("EP3", "1.1.0", "")},
			writes:   "update EP2", sent: 1,
		},
		{name: "already released", packages: []mock.Package{released("EP1", "1.10.0")}, failure: []string{"extension.json:2:", "[version-not-raised]"}},
		{
			name:     "below the highest released one",
			packages: []mock.Package{released("EP0", "odd"), released("EP1", "1.2.0"), public, released("EP3", "1.9.0"), released("EP4", "odd")},
			failure:  []string{"1.11.0 (package EP2)"},
		},
	})
}

func TestUploadLooksBeforeItWritesAgain(t *testing.T) {
	same := []mock.Package{development("EP1", "1.10.0", "succeeded")}
	runScenarios(t, upload, []scenario{
		{name: "throttled", arrange: intercept(mock.Create, mock.Throttle()), writes: "create EP1", sent: 2},
		{name: "create lost", arrange: intercept(mock.Create, gatewayTimeout), writes: "create EP1", sent: 2},
		{name: "create arrived", arrange: intercept(mock.Create, mock.AfterServing(mock.Disconnect)), writes: "create EP1", sent: 1},
		{name: "create answered with rubbish", arrange: intercept(mock.Create, mock.AfterServing(mock.Answer(202, "{"))), writes: "create EP1", sent: 1},
		{name: "update lost", packages: same, arrange: intercept(mock.Update, mock.Disconnect), writes: "update EP1", sent: 2},
		{name: "update arrived", packages: same, arrange: intercept(mock.Update, mock.AfterServing(gatewayTimeout)), writes: "update EP1", sent: 1},
		{name: "always lost", arrange: intercept(mock.Create, times(9, gatewayTimeout)...), sent: 5, failure: []string{"HTTP 504"}},
		{
			name:    "refused",
			arrange: intercept(mock.Create, mock.Answer(409, `{"errors": [{"code": "invalid-name", "detail": "taken"}]}`)),
			sent:    1, failure: []string{"invalid-name: taken", "another organisation"},
		},
		{
			name: "cannot look",
			arrange: func(server *mock.Server) {
				server.Intercept(mock.Create, func(w http.ResponseWriter, r *http.Request, serve http.HandlerFunc) {
					server.Intercept(mock.List, times(9, gatewayTimeout)...)
					gatewayTimeout(w, r, serve)
				})
			},
			sent: 1, failure: []string{"cannot tell whether the upload arrived"},
		},
		{
			name: "throttled while another user uploads", packages: same,
			arrange: func(server *mock.Server) {
				server.Intercept(mock.Update, func(w http.ResponseWriter, r *http.Request, serve http.HandlerFunc) {
					server.Change("EP1", func(p *mock.Package) { p.Status = "pending" })
					mock.Throttle()(w, r, serve)
				})
			},
			writes: "update EP1", sent: 2,
		},
		{
			name: "released meanwhile", packages: same,
			arrange: func(server *mock.Server) {
				server.Intercept(mock.Update, func(w http.ResponseWriter, r *http.Request, serve http.HandlerFunc) {
					server.Change("EP1", func(p *mock.Package) { p.Availability = "private" })
					gatewayTimeout(w, r, serve)
				})
			},
			sent: 1, failure: []string{"[version-not-raised]"},
		},
	})
}

func TestArrived(t *testing.T) {
	state := func(version, status, updatedAt string) *reactor.Package {
		return &reactor.Package{ID: "EP1", Version: version, Status: status, UpdatedAt: updatedAt}
	}
	cases := []struct {
		name        string
		before, now *reactor.Package
		want        bool
	}{
		{"another user's new package", nil, state("3.0.0", "pending", "1"), false},
		{"the version changed", state("1.0.0", "pending", "1"), state("2.0.0", "pending", "1"), true},
		{"processed already", state("2.0.0", "succeeded", "1"), state("2.0.0", "succeeded", "2"), true},
		{"an earlier upload was processed", state("2.0.0", "pending", "1"), state("2.0.0", "succeeded", "2"), false},
		{"another user's upload", state("2.0.0", "succeeded", "1"), state("3.0.0", "succeeded", "2"), false},
	}
	for _, c := range cases {
		if got := arrived(c.before, c.now, "2.0.0"); got != c.want {
			t.Errorf("%s: got %t", c.name, got)
		}
	}
}

func TestUploadFollowsProcessing(t *testing.T) {
	shows := func(attributes string) func(*mock.Server) {
		return intercept(mock.Get, mock.Answer(200, fmt.Sprintf(`{"data": {"id": "EP1", "attributes": {%s}}}`, attributes)))
	}
	scenarios := []scenario{
		{name: "slow", arrange: func(server *mock.Server) { server.PendingPolls = 60 }},
		{
			name:    "every error",
			arrange: func(server *mock.Server) { server.ProcessingErrors = []string{"new-code", "library-file-not-found"} },
			failure: []string{"details of new-code", "details of library-file-not-found", "hint: the zip lacks a file"},
		},
		{name: "failed in silence", arrange: shows(`"status": "failed"`), failure: []string{"gave no reason"}},
		{name: "unknown status", arrange: shows(`"status": "paused"`), failure: []string{`"paused"`}},
		{name: "not updated", arrange: shows(`"status": "succeeded", "version": "1.0.0"`), failure: []string{`is "1.0.0", not "1.10.0"`}},
		{name: "outage", arrange: intercept(mock.Get, times(9, gatewayTimeout)...), failure: []string{"HTTP 504", "EP1 was uploaded", "may yet succeed"}},
	}
	for i := range scenarios {
		scenarios[i].writes = "create EP1"
		scenarios[i].sent = 1
	}
	runScenarios(t, upload, scenarios)
}

func TestTheTimeoutAlsoEndsAPauseThatTheServerAskedFor(t *testing.T) {
	server := mock.NewServer(t)
	server.Intercept(mock.Get, mock.Throttle("Retry-After", "290"))
	plan := &Plan{Archive: prepare(t, writeExtension(t, nil))}
	sent, err := newPublisher(t, server).Upload(t.Context(), plan, 50*time.Millisecond)
	if sent == nil || err == nil || err.Error() != "package EP1 is still being processed after 50ms; processing may yet succeed" {
		t.Errorf("got %v and the error %v", sent, err)
	}
}

func TestPlanUploadWarnsOfWhatBreaksTheReleasedVersion(t *testing.T) {
	withDataElement := `"dataElements": [{"name": "count", "libPath": "lib/count.js", "schema": {}}], "actions"`
	cases := map[string][]string{
		manifestText: nil,
		strings.NewReplacer(`"actions"`, withDataElement, `, "required": ["text"]`, "").Replace(manifestText): {"warning field-required", "warning type-removed"},
	}
	for before, want := range cases {
		old := released("EP1", "1.9.0")
		old.Manifest = before
		plan, err := newPublisher(t, mock.NewServer(t, old)).PlanUpload(t.Context(), prepare(t, writeExtension(t, nil)))
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, warning := range plan.Warnings {
			got = append(got, fmt.Sprint(warning.Severity, " ", warning.Code))
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAZipIsSentAsItIs(t *testing.T) {
	path := zipAsItIs(t, writeExtension(t, map[string]string{"NOTICE": "no build ships this"}))
	server := mock.NewServer(t)
	_, err := newPublisher(t, server).Upload(t.Context(), &Plan{Archive: prepare(t, path)}, time.Minute)
	want, readErr := os.ReadFile(path)
	if err := errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(server.Zip("EP1"), want) {
		t.Error("Adobe got other bytes")
	}
}

func TestAnEarlierBuildAmongTheViewsIsNotUploaded(t *testing.T) {
	const earlier = "package-notes-1.10.0.zip"
	viewsAtTheTop := strings.Replace(manifestText, `"view/"`, `"./"`, 1)
	folder := writeExtension(t, map[string]string{"extension.json": viewsAtTheTop, "style.css": "", earlier: "old"})
	built := prepare(t, folder).Data
	if !bytes.Contains(built, []byte("style.css")) || bytes.Contains(built, []byte(earlier)) {
		t.Errorf("the zip must hold the style sheet, and not %s", earlier)
	}
}

func TestAZipOfSourceThatNeedsABuildIsRefused(t *testing.T) {
	folder := writeExtension(t, map[string]string{"lib/show.js": "export default function () {}"})
	prepare(t, folder)
	archive, found, err := Prepare(t.Context(), zipAsItIs(t, folder))
	if archive != nil || err != nil || !found.HasErrors() {
		t.Errorf("the zip passed (error %v)\n%s", err, found.Text(false))
	}
}

func TestReleaseTakesOnlyThePackageOfTheFolder(t *testing.T) {
	edge := development("EP1", "1.10.0", "")
	edge.Platform = "edge"
	other := development("EP2", "1.10.0", "")
	other.Name = "other"
	runScenarios(t, release, []scenario{
		{name: "ready", packages: []mock.Package{released("EP1", "1.0.0"), development("EP2", "1.10.0", "")}, writes: "release EP2", sent: 1},
		{
			name: "other extensions", packages: []mock.Package{edge, other},
			arrange: func(server *mock.Server) { server.IgnoreFilters = true },
			failure: []string{"no development package named notes"},
		},
		{name: "another version", packages: []mock.Package{development("EP1", "1.10.0-rc.1", "")}, failure: []string{"1.10.0-rc.1"}},
		{name: "pending", packages: []mock.Package{development("EP1", "1.10.0", "pending")}, failure: []string{"pending"}},
		{name: "failed", packages: []mock.Package{development("EP1", "1.10.0", "failed")}, failure: []string{"failed"}},
		{name: "released", packages: []mock.Package{released("EP1", "1.10.0")}, failure: []string{"already released"}},
	})
}

func TestReleaseLooksBeforeItWritesAgain(t *testing.T) {
	scenarios := []scenario{
		{name: "lost", arrange: intercept(mock.Release, gatewayTimeout), writes: "release EP1", sent: 2},
		{name: "arrived", arrange: intercept(mock.Release, mock.AfterServing(mock.Disconnect)), writes: "release EP1", sent: 1},
		{
			name: "accepted but not done", arrange: intercept(mock.Release, mock.Answer(200, `{"data": {"id": "EP1"}}`)),
			sent: 1, failure: []string{"still in development"},
		},
		{
			name: "refused", arrange: intercept(mock.Release, mock.Answer(403, `{"errors": [{"code": "not-authorized", "detail": "no right"}]}`)),
			sent: 1, failure: []string{"not-authorized: no right"},
		},
		{
			name: "cannot look",
			arrange: func(server *mock.Server) {
				server.Intercept(mock.Release, gatewayTimeout)
				server.Intercept(mock.Get, times(9, gatewayTimeout)...)
			},
			sent: 1, failure: []string{"cannot tell whether package EP1 was released"},
		},
		{
			name: "overwritten meanwhile",
			arrange: func(server *mock.Server) {
				server.Intercept(mock.Release, mock.Throttle())
				server.Intercept(mock.Get, mock.Before(func() {
					server.Change("EP1", func(p *mock.Package) { p.Version = "2.0.0" })
				}))
			},
			sent: 1, failure: []string{"changed meanwhile", "2.0.0"},
		},
	}
	for i := range scenarios {
		scenarios[i].packages = []mock.Package{development("EP1", "1.10.0", "")}
	}
	runScenarios(t, release, scenarios)
}
