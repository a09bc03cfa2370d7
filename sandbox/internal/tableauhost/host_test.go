package tableauhost

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type served struct {
	*testing.T
	dir    string
	routes *http.ServeMux
}

func serveExample(t *testing.T) served {
	t.Helper()
	s := served{t, t.TempDir(), http.NewServeMux()}
	if err := os.CopyFS(s.dir, os.DirFS("../../../testdata/tableau-dashboard")); err != nil {
		t.Fatal(err)
	}
	host, err := New(Options{Path: s.dir, Dir: s.dir})
	if err != nil {
		t.Fatal(err)
	}
	host.Reload()
	host.Routes(s.routes, s.routes)
	return s
}

func (s served) expect(method, path, body string, status int, holds string) {
	s.Helper()
	answer := httptest.NewRecorder()
	s.routes.ServeHTTP(answer, httptest.NewRequestWithContext(s.Context(), method, "http://localhost:4001"+path, strings.NewReader(body)))
	if answer.Code != status || !strings.Contains(answer.Body.String(), holds) {
		s.Errorf("%s %s: want %d with %q, got %d %.300s", method, path, status, holds, answer.Code, answer.Body)
	}
}

func TestOnlyWhatShipsIsServed(t *testing.T) {
	s := serveExample(t)
	s.expect("GET", "/", "", 200, "<title>Scorecard")
	s.expect("GET", "/.sandbox/data/Sales.csv", "", 404, "")
	s.expect("GET", "/pkg-manifests/scorecard.trex", "", 200, "<url>http://localhost:4001/index.html</url>")
}

func TestSavedChoicesChangeWhatIsDescribed(t *testing.T) {
	s := serveExample(t)
	s.expect("PUT", "/api/tableau/saved", `{"locale": "fr_BE", "later": 7, "columns": {"Sales": {"Orders": {"role": "dimension"}}}}`, 200, "")
	for _, want := range []string{`"name":"Indicateur"`, `"later":7`, `"name":"Orders","type":"int","role":"dimension"`} {
		s.expect("GET", "/api/tableau", "", 200, want)
	}
}

func TestAFileFromANewerVersionIsNeitherReadNorReplaced(t *testing.T) {
	s := serveExample(t)
	if err := os.WriteFile(filepath.Join(s.dir, stateFile), []byte(`{"formatVersion": 2}`), 0o600); err != nil {
		t.Fatal(err)
	}
	s.expect("PUT", "/api/tableau/saved", `{"formatVersion": 1}`, 400, "newer pkg")
	s.expect("GET", "/api/tableau", "", 400, "newer pkg")
}

func TestADamagedFileIsRefusedWithItsPlace(t *testing.T) {
	s := serveExample(t)
	s.expect("PUT", "/api/tableau/saved", `{"formatVersion": 1.0, "locale": 5}`, 400, "tableau.json:3:13: locale cannot be")
	if err := os.WriteFile(filepath.Join(s.dir, stateFile), []byte("{\n\"mode\": 1,}"), 0o600); err != nil {
		t.Fatal(err)
	}
	s.expect("GET", "/api/tableau", "", 400, "tableau.json:2:10: JSON allows no comma")
}

func TestADroppedFileReplacesNothing(t *testing.T) {
	s := serveExample(t)
	const content = `"content": "YSxiCjEsMgo="`
	s.expect("POST", "/api/tableau/data", `{"name": "sales.csv", `+content+`}`, 200, `"sales 2"`)
	s.expect("POST", "/api/tableau/data", `{"name": "a/b.csv", `+content+`}`, 400, "not the name")
	s.expect("POST", "/api/tableau/data", `{"name": "empty.csv"}`, 400, "no header")
	s.expect("GET", "/api/tableau", "", 200, `"name":"sales 2"`)
}

func TestTheBuiltInTableStandsInForUnreadableData(t *testing.T) {
	sheets, faults := loadWorksheets([]string{filepath.Join(t.TempDir(), "gone.csv")}, state{})
	if len(faults) != 1 || len(sheets) != 1 || sheets[0].Columns[3].Type != "date" || len(sheets[0].Notes) > 0 {
		t.Errorf("got %+v, %v", sheets, faults)
	}
}

func TestAPageKeepsThePathOfItsURL(t *testing.T) {
	for _, c := range [][3]string{{"/a/b/Page.html", "b/page.html", "/a/"}, {"/a/", "index.html", "/a/"}, {"/xb/page.html", "b/page.html", "/"}} {
		if got := mountPoint(c[0], c[1]); got != c[2] {
			t.Errorf("%v: got %s", c, got)
		}
	}
}
