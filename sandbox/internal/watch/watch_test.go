package watch

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
)

// workspace is a folder that holds the extension in ext/. Names start from the extension.
type workspace struct {
	*testing.T
	dir     string
	bursts  chan []string
	notices chan string
	writes  int
}

func newWorkspace(t *testing.T) *workspace {
	w := &workspace{
		T:       t,
		dir:     filepath.Join(t.TempDir(), "ext"),
		bursts:  make(chan []string, 1000),
		notices: make(chan string, 10),
	}
	w.write("README")
	return w
}

func (w *workspace) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w *workspace) path(name string) string { return filepath.Join(w.dir, name) }

func (w *workspace) writeText(name, text string) {
	w.Helper()
	w.check(os.MkdirAll(filepath.Dir(w.path(name)), 0o777))
	w.check(os.WriteFile(w.path(name), []byte(text), 0o666))
}

// write gives a file a new size, so that polling sees it on a file system with a coarse clock too.
func (w *workspace) write(name string) {
	w.Helper()
	w.writes++
	w.writeText(name, strings.Repeat(";", w.writes))
}

func (w *workspace) link(name, target string) {
	w.check(os.MkdirAll(filepath.Dir(w.path(name)), 0o777))
	if err := os.Symlink(w.path(target), w.path(name)); err != nil {
		w.Skip("this system makes no links:", err)
	}
}

func (w *workspace) watch(poll bool) {
	watcher, err := Start(Options{Dir: w.dir, Poll: poll, Notice: func(message string) { w.notices <- message }})
	w.check(err)
	ctx, stop := context.WithCancel(w.Context())
	ended := make(chan struct{})
	go func() {
		watcher.Run(ctx, func(paths []string) { w.bursts <- paths })
		close(ended)
	}()
	w.Cleanup(func() {
		stop()
		<-ended
	})
}

// expect waits for a change to a path with that ending. No path may hold "ignored".
func (w *workspace) expect(ending string) {
	w.Helper()
	for {
		select {
		case paths := <-w.bursts:
			if strings.Contains(strings.Join(paths, " "), "ignored") {
				w.Errorf("too much is watched: %v", paths)
			}
			if slices.ContainsFunc(paths, func(path string) bool { return strings.HasSuffix(path, ending) }) {
				return
			}
		case <-time.After(time.Minute):
			w.Fatalf("no notice of %s", ending)
		}
	}
}

func (w *workspace) expectWrite(name string) {
	w.Helper()
	w.write(name)
	w.expect(filepath.Base(name))
}

func inBothModes(t *testing.T, test func(w *workspace, poll bool)) {
	t.Parallel()
	for name, poll := range map[string]bool{"events": false, "polling": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(newWorkspace(t), poll)
		})
	}
}

func TestFollowsWhatEditorsAndBuildToolsDo(t *testing.T) {
	inBothModes(t, func(w *workspace, poll bool) {
		w.write("node_modules/ignored/index.js")
		w.watch(poll)

		w.write("node_modules/ignored/index.js")
		w.write(".ignored/a.js")
		w.write("dist/deep/a.js")
		w.expect("dist")
		w.expectWrite("dist/deep/b.js")

		w.write("draft")
		w.check(os.Rename(w.path("draft"), w.path("saved.js")))
		w.expect("saved.js")

		w.check(os.RemoveAll(w.path("dist")))
		w.expect("dist")
		w.write("dist/deep/a.js")
		w.expectWrite("marker")
		w.expectWrite("dist/deep/c.js")

		w.check(os.Rename(w.path("dist"), w.path("moved")))
		w.expect("moved")
		w.write("moved/deep/d.js")
		w.expect("moved/deep/d.js")
	})
}

func TestFollowsLinks(t *testing.T) {
	inBothModes(t, func(w *workspace, poll bool) {
		for _, name := range []string{"common/deep/a.js", "files/b.js", "linked/c.js", "hoisted/d.js"} {
			w.write("../" + name)
		}
		w.link("src/common", "../common")
		w.link("src/b.js", "../files/b.js")
		w.link("src/above", "..")
		w.link("node_modules/@scope/linked", "../linked")
		w.link("../node_modules/hoisted", "../hoisted")
		w.write("node_modules/.pnpm/node_modules/installed/ignored.js")
		w.link("node_modules/installed", "node_modules/.pnpm/node_modules/installed")
		w.writeText("package.json", `{"dependencies": {"hoisted": "*"}}`)
		w.watch(poll)

		w.write("../files/ignored.js")
		w.write("../ignored.js")
		w.write("node_modules/installed/ignored.js")
		w.write("../common/deep/a.js")
		w.expect("src/common/deep/a.js")
		w.expectWrite("../files/b.js")
		w.expectWrite("../linked/c.js")
		w.expectWrite("../hoisted/d.js")

		// A build empties the folder behind the link, and fills it again.
		w.check(os.RemoveAll(w.path("../common")))
		w.expectWrite("first-marker")
		w.write("../common/e.js")
		w.expectWrite("second-marker")
		w.expectWrite("../common/f.js")
	})
}

func TestFollowsHiddenAndInstalledFilesThatAreRead(t *testing.T) {
	inBothModes(t, func(w *workspace, poll bool) {
		w.writeText("extension.json", `{"platform": "web", "main": ".out/main.js", "viewBasePath": ".views/"}`)
		w.writeText(".out/main.js", "require('helper');")
		w.write("node_modules/helper/index.js")
		w.watch(poll)

		w.expectWrite("node_modules/helper/index.js")
		w.expectWrite(".out/main.js")
		w.write(".views/a.html")
		w.expectWrite("marker")
		w.expectWrite(".views/b.html")
	})
}

func TestFallsBackToPollingAtTheLimit(t *testing.T) {
	original := addWatch
	t.Cleanup(func() { addWatch = original })
	addWatch = func(watcher *fsnotify.Watcher, dir string) error {
		if filepath.Base(dir) == "one-too-many" {
			return syscall.ENOSPC
		}
		return original(watcher, dir)
	}
	w := newWorkspace(t)
	w.watch(false)
	w.write("one-too-many/a.js")
	w.expect("one-too-many")
	w.expectWrite("one-too-many/b.js")
	if len(w.notices) != 1 || !strings.Contains(<-w.notices, "limit on file watches") {
		t.Error("the fallback was not announced once")
	}
}
