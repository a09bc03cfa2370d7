package watch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestFollowsWhatEditorsAndBuildToolsDo(t *testing.T) {
	dir := t.TempDir()
	at := func(name string) string { return filepath.Join(dir, name) }
	write := func(name string) error {
		return errors.Join(os.MkdirAll(filepath.Dir(at(name)), 0o777), os.WriteFile(at(name), []byte(name), 0o666))
	}
	err := write("node_modules/a/index.js")
	watcher, watchErr := New(dir)
	if err := errors.Join(err, watchErr); err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	bursts := make(chan []string, 1000)
	go watcher.Run(ctx, func(paths []string) { bursts <- paths })
	expect := func(path string, err error) {
		t.Helper()
		for paths := []string{}; err != nil || !slices.Contains(paths, path); {
			select {
			case paths = <-bursts:
			case <-ctx.Done():
				t.Fatalf("no notice of %s; %v", path, err)
			}
			if strings.Contains(strings.Join(paths, " "), "node_modules") {
				t.Errorf("node_modules is watched: %v", paths)
			}
		}
	}
	expect("dist", errors.Join(write("node_modules/a/index.js"), write("dist/deep/a.js")))
	expect("dist/deep/b.js", write("dist/deep/b.js"))
	expect("saved.js", errors.Join(write("draft"), os.Rename(at("draft"), at("saved.js"))))
	expect("dist", os.RemoveAll(at("dist")))
	expect("marker", errors.Join(write("dist/deep/a.js"), write("marker")))
	expect("dist/deep/c.js", write("dist/deep/c.js"))
	expect("moved", os.Rename(at("dist"), at("moved")))
	expect("moved/deep/d.js", write("moved/deep/d.js"))
	expect("moved/e.js", write("moved/e.js"))
}
