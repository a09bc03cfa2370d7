package watch

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

const (
	minPollInterval = 250 * time.Millisecond
	// pauseFactor keeps the polling of a large or slow folder to a small share of the time.
	pauseFactor = 5
)

// fileState is what tells that a file has changed. A folder has only its kind.
type fileState struct {
	kind     fs.FileMode
	size     int64
	modified int64
}

// fileStates returns the state of every watched file, by the path that is shown for it.
func (set folderSet) fileStates() map[string]fileState {
	states := map[string]fileState{}
	for dir, folder := range set {
		entries, _ := os.ReadDir(dir) // the files of a folder that is gone count as removed
		for _, entry := range entries {
			if !folder.includes(entry.Name()) {
				continue
			}
			state := fileState{kind: entry.Type()}
			if info, err := entry.Info(); err == nil && !entry.IsDir() {
				state.size = info.Size()
				state.modified = info.ModTime().UnixNano()
			}
			states[filepath.Join(folder.shownAs, entry.Name())] = state
		}
	}
	return states
}

// awaitDifference polls until some files have changed, and returns their paths, or nothing once ctx has ended.
func (w *Watcher) awaitDifference(ctx context.Context) []string {
	pause := minPollInterval
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(pause):
		}
		began := time.Now()
		w.updateFolders()
		before := w.files
		w.files = w.folders.fileStates()
		if paths := differences(before, w.files); len(paths) > 0 {
			return paths
		}
		pause = max(minPollInterval, pauseFactor*time.Since(began))
	}
}

func differences(before, after map[string]fileState) []string {
	var paths []string
	for path, state := range after {
		if earlier, existed := before[path]; !existed || earlier != state {
			paths = append(paths, path)
		}
	}
	for path := range before {
		if _, exists := after[path]; !exists {
			paths = append(paths, path)
		}
	}
	return paths
}
