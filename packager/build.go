package packager

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"extpkg/packager/archive"
	"extpkg/packager/atomicfile"
)

// Build writes a planned zip and returns its size. A failure leaves an earlier file alone.
func Build(ctx context.Context, plan archive.Plan, destination string) (int64, error) {
	err := atomicfile.Write(destination, func(w io.Writer) error { return archive.Write(ctx, w, plan.Files) })
	if err != nil {
		return 0, err
	}
	info, err := os.Stat(destination)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

// WithoutOutput drops an earlier zip at destination that lies among the files, or each build would hold the last.
func WithoutOutput(plan archive.Plan, destination string) archive.Plan {
	absolute, err := filepath.Abs(destination)
	if err == nil {
		plan.Files = slices.DeleteFunc(slices.Clone(plan.Files), func(file archive.File) bool {
			return strings.HasSuffix(filepath.ToSlash(absolute), "/"+file.Path)
		})
	}
	return plan
}
