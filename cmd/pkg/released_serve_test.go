package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"
)

// observedServer is a pkg serve whose answers become facts.
type observedServer struct {
	t           *testing.T
	ctx         context.Context
	found       facts
	ui, pagesAt string
}

func observeServe(t *testing.T, dir string) *observedServer {
	t.Helper()
	// The limit only ends a hang.
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	cmd := observedCommand(ctx, dir, "serve", "--port", "0")
	output, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		_ = cmd.Wait() // it reports the kill
	})

	server := &observedServer{t: t, ctx: ctx, found: facts{}}
	firstURL := regexp.MustCompile(`http://localhost:\d+`)
	lines := bufio.NewScanner(output)
	for server.ui == "" && lines.Scan() {
		server.ui = firstURL.FindString(lines.Text())
	}
	if server.ui == "" {
		t.Fatal("pkg serve printed no URL")
	}
	var state struct{ PagesOrigin string }
	server.decode(server.api("GET /api/state", ""), &state)
	server.pagesAt = state.PagesOrigin
	return server
}

func (s *observedServer) open(origin, route, body string) *http.Response {
	s.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequestWithContext(s.ctx, method, origin+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	return response
}

// fetch records the status and the media type of the answer.
func (s *observedServer) fetch(subject, origin, route, body string) []byte {
	s.t.Helper()
	response := s.open(origin, route, body)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	mediaType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	s.found.add("%s: answers %d with %s", subject, response.StatusCode, mediaType)
	return answer
}

// call records the answer's shape too.
func (s *observedServer) call(subject, origin, route, body string) []byte {
	s.t.Helper()
	answer := s.fetch(subject, origin, route, body)
	s.found.addShape(subject, answer)
	return answer
}

func (s *observedServer) api(route, body string) []byte { return s.call(route, s.ui, route, body) }

// page asks on both ports, and records whether the answer has the text.
func (s *observedServer) page(subject, path, text string) {
	for port, origin := range map[string]string{"the workbench's port": s.ui, "the pages' port": s.pagesAt} {
		if answer := s.call(subject+" on "+port, origin, "GET "+path, ""); bytes.Contains(answer, []byte(text)) {
			s.found.add("%s on %s: has %q", subject, port, text)
		}
	}
}

func (s *observedServer) decode(text []byte, into any) {
	s.t.Helper()
	if err := json.Unmarshal(text, into); err != nil {
		s.t.Fatalf("%v: %s", err, text)
	}
}

// wantStored fails unless the JSON text holds all that the release stored in the file, and nothing else.
func (s *observedServer) wantStored(what string, text []byte, file string) {
	s.t.Helper()
	var got, want any
	s.decode(text, &got)
	s.decode(s.read(filepath.Join(releasedFolder, file)), &want)
	if !reflect.DeepEqual(got, want) {
		s.t.Errorf("%s is not the stored %s:\n%s", what, file, text)
	}
}

func (s *observedServer) read(file string) []byte {
	s.t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		s.t.Fatal(err)
	}
	return text
}

func TestReleasedTagsRoutesRemainAndOpenTheStoredProperty(t *testing.T) {
	const stored = "web/.sandbox/property.json"
	dir := copyReleased(t, nil)
	s := observeServe(t, filepath.Join(dir, "web"))

	s.api("GET /", "")
	s.api("GET /api/extensions", "")
	s.api("POST /api/preview", `{"extension": "web", "type": "act", "settings": {"script": "a"}}`)
	s.call("POST /api/preview of no type", s.ui, "POST /api/preview", `{"type": "nothing"}`)
	// Under the race detector a run may meet the route's fixed time limit, so only the report's own keys count here.
	// Those below them are held by pkg run.
	var report map[string]any
	s.decode(s.fetch("POST /api/run", s.ui, "POST /api/run", `{"type": "value", "settings": {"value": 1}}`), &report)
	for key := range report {
		s.found.add("POST /api/run: has .%s", key)
	}

	const library = "/launch-EN00000000000000000000000000000000.js"
	pages := map[string]string{
		library:                                     "web/lib/act.js",
		"/libSandbox.html":                          library,
		"/extensionViews/web/1.0.0/form.html":       "<title>Form</title>",
		"/hostedLibFiles/web/1.0.0/hosted.js":       "window.hosted",
		"/hostedLibFiles/web/1.0.0/hosted.min.js":   "window.hosted",
		"/extensionbridge/extensionbridge-child.js": "extensionBridge",
		"/extensionbridge/extensionbridge.min.js":   "extensionBridge",
	}
	for path, text := range pages {
		s.page("GET "+path, path, text)
	}
	movedOut := regexp.MustCompile(`/files/[\w.-]+\.js`).Find(s.api("GET "+library, ""))
	s.page("GET /files/NAME", string(movedOut), "window.fromFile")

	var opened struct {
		Property json.RawMessage `json:"property"`
		Revision string          `json:"revision"`
	}
	s.decode(s.api("GET /api/property", ""), &opened)
	s.wantStored("the property that was opened", opened.Property, stored)
	unchanged, err := json.Marshal(opened)
	if err != nil {
		t.Fatal(err)
	}
	s.api("PUT /api/property", string(unchanged))
	s.wantStored("the property that was saved again", s.read(filepath.Join(dir, stored)), stored)
	s.call("PUT /api/property with an old revision", s.ui, "PUT /api/property", `{"property": {}, "revision": "old"}`)

	s.observeEvent(filepath.Join(dir, "web/lib/hosted.js"))
	s.found.holdTo(t, "routes-tags.txt")
}

// observeEvent saves the file, and records the event that follows.
func (s *observedServer) observeEvent(file string) {
	const route = "GET /api/events"
	response := s.open(s.ui, route, "")
	defer response.Body.Close()
	s.found.add("%s: answers %d with %s", route, response.StatusCode, response.Header.Get("Content-Type"))
	if err := os.WriteFile(file, []byte("window.saved = true;"), 0o644); err != nil {
		s.t.Fatal(err)
	}
	lines := bufio.NewScanner(response.Body)
	for lines.Scan() {
		if data, isData := strings.CutPrefix(lines.Text(), "data: "); isData {
			s.found.addShape(route, []byte(data))
			return
		}
	}
}

func TestReleasedTableauRoutesRemainAndOpenTheStoredState(t *testing.T) {
	const stored = "tableau/.sandbox/tableau.json"
	dir := copyReleased(t, map[string]string{"tableau/.sandbox/data/Empty.csv": ""})
	s := observeServe(t, filepath.Join(dir, "tableau"))

	s.api("GET /", "")
	s.page("GET /index.html", "/index.html", "<title>Stored</title>")
	s.page("GET /pkg-manifests/viz.trex", "/pkg-manifests/viz.trex", "com.example.stored")

	answer := s.api("GET /api/tableau", "")
	// The stored locale shows in the name, and the stored choices in the columns.
	s.found.addValues("GET /api/tableau", answer, ".extensions[].name")
	var opened struct {
		Saved  json.RawMessage
		Tables []struct {
			Name    string
			Columns []struct {
				Name, Type, Role string
				Values           []any
			}
		}
	}
	s.decode(answer, &opened)
	for _, table := range opened.Tables {
		for _, column := range table.Columns {
			s.found.add("GET /api/tableau: %s has the column %+v", table.Name, column)
		}
	}
	s.wantStored("the state that was opened", opened.Saved, stored)
	s.api("PUT /api/tableau/saved", string(opened.Saved))
	s.wantStored("the state that was saved again", s.read(filepath.Join(dir, stored)), stored)

	s.api("POST /api/tableau/data", `{"name": "Dropped.csv", "content": "QSxCCjEsMgo="}`)
	s.found.holdTo(t, "routes-tableau.txt")
}
