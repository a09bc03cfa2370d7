package sandbox

import (
	"context"
	"os"
	"path/filepath"

	"extpkg/sandbox/internal/watch"
)

// WatchOptions are the choices of pkg test --watch.
type WatchOptions struct {
	// Path and Dir are those of TestOptions.
	Path, Dir string
	// Poll compares the files at intervals, for containers and network folders that give no events.
	Poll bool
	// Notice is told when the watcher has to fall back to polling. It may be nil.
	Notice func(message string)
}

// Watch is WatchWith for the usual options.
func Watch(ctx context.Context, path string, do func()) error {
	return WatchWith(ctx, WatchOptions{Path: path}, do)
}

// WatchWith calls do now, and again after each change to the extension or its tests, until ctx ends.
func WatchWith(ctx context.Context, options WatchOptions, do func()) error {
	extension, _ := findTests(options.Path, options.Dir)
	watcher, err := watch.Start(watch.Options{
		Dir:    folderOf(extension),
		Others: []string{folderOf(options.Path)},
		Poll:   options.Poll,
		Notice: options.Notice,
	})
	if err != nil {
		return err
	}
	do()
	watcher.Run(ctx, func([]string) { do() })
	return nil
}

func folderOf(path string) string {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return filepath.Dir(path)
	}
	return path
}
