//go:build e2e && linux

package e2e

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// manyViewFiles returns the example with 1,200 more view files, about 12 MB, that no page loads, as in a copied UI kit.
func manyViewFiles(b *testing.B) string {
	dir, r := copyExample(b, "tags-web"), rand.New(rand.NewPCG(1, 0))
	for i := range 1200 {
		var text strings.Builder
		extension := []string{"js", "css", "svg"}[i%3]
		line := map[string]string{
			"js":  "function step%d(value) { return value * %d + %d; }\n",
			"css": ".item-%d { margin: %dpx; z-index: %d; }\n",
			"svg": "<path d=\"M%d %dh%dz\"/>\n",
		}[extension]
		for size := r.IntN(20_000); text.Len() < size; {
			fmt.Fprintf(&text, line, r.IntN(5000), r.IntN(100), r.IntN(100))
		}
		writeFiles(b, dir, map[string]string{fmt.Sprintf("src/view/kit/%d/%d.%s", i%40, i, extension): text.String()})
	}
	return dir
}

// builder runs one tool as a user would, as a new process.
type builder struct {
	command         []string
	peakKiB, zipped int64
}

func (tool *builder) buildIn(b *testing.B, dir string) func() {
	return func() {
		cmd := exec.Command(tool.command[0], tool.command[1:]...)
		cmd.Dir = dir
		if output, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, output)
		}
		usage := cmd.ProcessState.SysUsage().(*syscall.Rusage)
		tool.peakKiB = max(tool.peakKiB, int64(usage.Maxrss)) //nolint:unconvert // 32 bits on some systems
		built, err := os.Stat(onlyZip(b, dir))
		if err != nil {
			b.Fatal(err)
		}
		tool.zipped = built.Size()
	}
}

func BenchmarkBuild(b *testing.B) {
	measure := func(name, dir string) {
		b.Run(name, func(b *testing.B) {
			ours := builder{command: []string{pkgBinary, "build"}}
			theirs := builder{command: []string{"node", npmPath(b, adobePackager)}}
			sideBySide(b, ours.buildIn(b, dir), theirs.buildIn(b, dir))
			b.ReportMetric(float64(ours.peakKiB)/1024, "pkg-MiB")
			b.ReportMetric(float64(theirs.peakKiB)/1024, "adobe-MiB")
			b.ReportMetric(float64(ours.zipped)/float64(theirs.zipped), "zip-size-ratio")
		})
	}
	measure("small", copyExample(b, "tags-web"))
	measure("large", manyViewFiles(b))
}
