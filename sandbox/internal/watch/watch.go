// Package watch tells which files below a folder have changed.
package watch

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// quiet is the pause that ends a burst of events, and longest bounds a burst that never pauses.
	quiet   = 20 * time.Millisecond
	longest = 500 * time.Millisecond
)

// Watcher follows folders and those below them, apart from node_modules and hidden ones other than .sandbox.
type Watcher struct {
	roots  []string
	events *fsnotify.Watcher
}

// New starts to note changes. Run must follow, and releases the watches.
func New(root string, others ...string) (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{append([]string{root}, others...), events}
	for _, dir := range w.roots {
		if err := events.Add(dir); err != nil {
			return nil, errors.Join(err, events.Close())
		}
		w.addBelow(dir)
	}
	return w, nil
}

func ignored(name string) bool {
	return name == "node_modules" || strings.HasPrefix(name, ".") && name != ".sandbox" || strings.HasSuffix(name, "~")
}

func (w *Watcher) addBelow(dir string) {
	// A folder may be gone again by now; its removal is an event of its own.
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return nil
		}
		if path != dir && ignored(entry.Name()) {
			return filepath.SkipDir
		}
		_ = w.events.Add(path)
		return nil
	})
}

// forgetBelow drops the watches of a renamed folder, which would go on under their old names.
func (w *Watcher) forgetBelow(dir string) {
	for _, path := range w.events.WatchList() {
		if path == dir || strings.HasPrefix(path, dir+string(filepath.Separator)) {
			_ = w.events.Remove(path) // the system may have dropped it already
		}
	}
}

// Run calls changed after each burst, with slash-separated paths from the first folder, until ctx ends.
func (w *Watcher) Run(ctx context.Context, changed func(paths []string)) {
	defer func() { _ = w.events.Close() }() // nothing was written
	burst, began := map[string]bool{}, time.Time{}
	settled := time.NewTimer(longest)
	settled.Stop()
	note := func(path string) {
		if len(burst) == 0 {
			began = time.Now()
		}
		burst[filepath.ToSlash(path)] = true
		settled.Reset(min(quiet, longest-time.Since(began)))
	}
	for {
		select {
		case <-ctx.Done():
			return
		case <-w.events.Errors: //nolint:errcheck // the mend is the same for all
			// Events were lost, so anything may have changed.
			for _, dir := range w.roots {
				w.addBelow(dir)
			}
			note(".")
		case event := <-w.events.Events:
			path, err := filepath.Rel(w.roots[0], event.Name)
			if err != nil {
				path = event.Name // it is on another drive
			}
			if event.Op == fsnotify.Chmod || ignored(filepath.Base(path)) {
				continue
			}
			if event.Has(fsnotify.Rename) {
				w.forgetBelow(event.Name)
			}
			if info, err := os.Lstat(event.Name); err == nil && info.IsDir() && event.Has(fsnotify.Create) {
				w.addBelow(event.Name)
			}
			note(path)
		case <-settled.C:
			changed(slices.Sorted(maps.Keys(burst)))
			clear(burst)
		}
	}
}
