package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestAFullDiskLeavesTheEarlierFileAndNoLitter(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "a.txt")
	if err := WriteFile(path, []byte("earlier")); err != nil {
		t.Fatal(err)
	}
	err := Write(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return syscall.ENOSPC
	})
	content, _ := os.ReadFile(path)
	beside, _ := os.ReadDir(filepath.Dir(path))
	if !errors.Is(err, syscall.ENOSPC) || string(content) != "earlier" || len(beside) != 1 {
		t.Errorf("got %v, %.20q and %v", err, content, beside)
	}
}
