package sandbox

import (
	"context"
	"os"
	"path/filepath"

	"extpkg/sandbox/internal/watch"
)

// Watch calls do now, and again after each change to the extension at path, until ctx ends.
func Watch(ctx context.Context, path string, do func()) error {
	path, _ = splitAtTestFolder(path)
	watcher, err := watch.New(folderOf(path))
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
