package sandbox

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestWatchFollowsATestOutsideTheExtension(t *testing.T) {
	file := filepath.Join(t.TempDir(), "a.test.js")
	save := func(text string) {
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	save("")
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	runs := 0
	err := WatchWith(ctx, WatchOptions{Path: file, Dir: t.TempDir(), Poll: true}, func() {
		runs++
		if runs == 1 {
			save("// edited")
		} else {
			stop()
		}
	})
	if err != nil || runs != 2 {
		t.Errorf("got %d runs and %v, want one at first and one after the edit", runs, err)
	}
}
