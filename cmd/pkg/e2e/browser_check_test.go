//go:build e2e

package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestTheTestBrowserReachesFramesOfOtherOrigins(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/" {
			fmt.Fprintf(w, `<html><iframe src="http://%s/inner"></iframe>`, strings.Replace(r.Host, "127.0.0.1", "localhost", 1))
			return
		}
		fmt.Fprint(w, `<html><input><button onclick="this.textContent = this.previousSibling.value"></button>`)
	}))
	t.Cleanup(server.Close)
	b := newBrowser(t)
	top, inner := b.open(server.URL), b.frame("/inner")
	inner.fill("input", "typed")
	inner.click("button")
	inner.waitForText("typed")
	b.screenshot("frames")
	if top.eval("origin") == inner.eval("origin") {
		t.Error("both frames have one origin")
	}
}
