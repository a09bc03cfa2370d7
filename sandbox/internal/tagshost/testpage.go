package tagshost

import (
	"crypto/sha256"
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"net/http"

	"extpkg/sandbox/internal/server"
	"extpkg/sandbox/internal/stub"
	"extpkg/sandbox/internal/viewhost"
	"extpkg/views"
)

const (
	testPagePath = "/libSandbox.html"
	testPageFile = ".sandbox/libSandbox.html"
	// responderPath is the service worker that answers the test page's requests from the property's responses.
	responderPath = "/pkg-responder.js"
	stubsPath     = "/pkg-stubs.js"
	maxPageSize   = 16 << 20
)

//go:embed testpage.html
var defaultTestPage string

func serveTestPage(w http.ResponseWriter, r *http.Request, s *snapshot) {
	page, err := s.testPage()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	scripts, err := s.testPageScripts()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	server.ServeFile(w, r, "page.html", []byte(viewhost.InsertFirst(page, scripts)))
}

// testPage returns the author's own page, or else the default one.
func (s *snapshot) testPage() (string, error) {
	if entry, err := s.extension.Tree.FindFile(testPageFile); err == nil && entry.LinksOut == "" {
		source, err := s.extension.Tree.ReadSource(entry.Path, maxPageSize)
		if err != nil {
			return "", err
		}
		return source.Text, nil
	}
	return defaultTestPage, nil
}

// testPageScripts returns the tags, all on one line, that run ahead of the page's own scripts.
func (s *snapshot) testPageScripts() (string, error) {
	responderURL := ""
	if responses, _ := s.responses(); len(responses) > 0 {
		script, err := s.responder()
		if err != nil {
			return "", err
		}
		// A new URL tells the page that the worker that it has is outdated.
		responderURL = fmt.Sprintf("%s?%.8x", responderPath, sha256.Sum256(script))
	}
	const monitorTag = `<script src="/pkg/testpage/monitor.js" data-responder="%s"></script>`
	tags := fmt.Sprintf(monitorTag, html.EscapeString(responderURL))
	if len(s.usableProperty().Stubs()) > 0 {
		tags += `<script src="` + stubsPath + `"></script>`
	}
	return tags, nil
}

func serveStubs(w http.ResponseWriter, r *http.Request, s *snapshot) {
	script, err := stub.Script(s.usableProperty().Stubs())
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	server.ServeFile(w, r, stubsPath, []byte(script))
}

func serveResponder(w http.ResponseWriter, r *http.Request, s *snapshot) {
	script, err := s.responder()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	server.ServeFile(w, r, responderPath, script)
}

// responder returns the service worker's script, with the responses in it.
func (s *snapshot) responder() ([]byte, error) {
	worker, err := views.Asset("testpage/responder.js")
	if err != nil {
		return nil, err
	}
	responses, _ := s.responses() // the problems panel reports a file that cannot be read
	list, err := json.Marshal(responses)
	if err != nil {
		return nil, err
	}
	return fmt.Appendf(nil, "(function (responses) {\n%s})(%s ?? []);\n", worker, list), nil
}
