//go:build e2e

package e2e

import (
	"bufio"
	"errors"
	"fmt"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// sideBySide takes turns between pkg and Adobe's tool, so that a machine's changing load weighs on both alike.
func sideBySide(b *testing.B, ours, theirs func()) {
	var spent [2]time.Duration
	for b.Loop() {
		for i, run := range []func(){ours, theirs} {
			start := time.Now()
			run()
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(spent[0].Seconds()*1000/float64(b.N), "pkg-ms")
	b.ReportMetric(spent[1].Seconds()*1000/float64(b.N), "adobe-ms")
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "times-as-fast")
}

// BenchmarkRun runs the example's rules. Node is handed a finished library; pkg builds its own each time.
func BenchmarkRun(b *testing.B) {
	const inJsdom = `const { JSDOM } = require('jsdom');
		const { window } = new JSDOM('<!doctype html><body>', { url: 'https://www.example.com/', runScripts: 'outside-only' });
		window.eval(require('fs').readFileSync('library/launch.js', 'utf8'));
		console.log(window.document.body.textContent);`
	dir := copyExample(b, "tags-web")
	mustPkg(b, dir, "bundle", "--engine", npmPath(b, "@adobe/reactor-turbine/dist/engine.js"))
	fired := func(output string) {
		if !strings.Contains(output, "Welcome to our shop") {
			b.Fatalf("the rule did not fire: %s", output)
		}
	}
	sideBySide(b, func() { fired(mustPkg(b, dir, "run")) }, func() { fired(mustNode(b, dir, "-e", inJsdom)) })
}

func awaitLine(b *testing.B, lines *bufio.Scanner, part string) {
	for lines.Scan() {
		if strings.Contains(lines.Text(), part) {
			return
		}
	}
	b.Fatalf("the output ended before %q", part)
}

// BenchmarkServeReady measures from the start of the process until it prints its URL.
func BenchmarkServeReady(b *testing.B) {
	dir := copyExample(b, "tags-web")
	confine, _ := filepath.Abs("testdata/loopback-only.js")
	untilReady := func(program string, args ...string) func() {
		return func() {
			cmd := exec.CommandContext(b.Context(), program, args...)
			cmd.Dir = dir
			output, err := cmd.StdoutPipe()
			if err := errors.Join(err, cmd.Start()); err != nil {
				b.Fatal(err)
			}
			awaitLine(b, bufio.NewScanner(output), "http://localhost")
			_ = cmd.Process.Kill()
			_ = cmd.Wait() // it reports the kill
		}
	}
	sideBySide(b, untilReady(pkgBinary, "serve", "--port", "0"),
		untilReady("node", "--require", confine, npmPath(b, "@adobe/reactor-sandbox/src/cli.js")))
}

// BenchmarkSaveToNotice measures from the write of a module until the workbench hears of it.
func BenchmarkSaveToNotice(b *testing.B) {
	dir := copyExample(b, "tags-web")
	response, err := http.Get(startServe(b, dir) + "/api/events")
	if err != nil {
		b.Fatal(err)
	}
	defer response.Body.Close()
	notices := bufio.NewScanner(response.Body)
	for i := 0; b.Loop(); i++ {
		writeFiles(b, dir, map[string]string{"src/lib/actions/show.js": fmt.Sprintf("module.exports = () => %d;", i)})
		awaitLine(b, notices, "show.js")
	}
}
