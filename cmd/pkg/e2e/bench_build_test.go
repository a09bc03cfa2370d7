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

// BenchmarkBuild runs each tool as a user would, as a new process.
func BenchmarkBuild(b *testing.B) {
	for _, input := range []struct{ name, dir string }{{"small", copyExample(b, "tags-web")}, {"large", manyViewFiles(b)}} {
		for _, tool := range [][]string{{"pkg", pkgBinary, "build"}, {"adobe", "node", referee(b, adobePackager)}} {
			b.Run(input.name+"/"+tool[0], func(b *testing.B) {
				var peakKiB int64
				for b.Loop() {
					cmd := exec.Command(tool[1], tool[2:]...)
					cmd.Dir = input.dir
					if output, err := cmd.CombinedOutput(); err != nil {
						b.Fatalf("%v\n%s", err, output)
					}
					peakKiB = max(peakKiB, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)) //nolint:unconvert // 32 bits on some systems
				}
				built, err := os.Stat(onlyZip(b, input.dir))
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(peakKiB)/1024, "peak-MiB")
				b.ReportMetric(float64(built.Size()), "zip-bytes")
			})
		}
	}
}
