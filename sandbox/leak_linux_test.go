package sandbox

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

var edits = flag.Int("edits", 30, "how many edits TestEditsLeakNothing makes")

// resources are what this process has at one moment.
type resources struct{ heapKiB, goroutines, descriptors, watches, children int }

func resourcesInUse() resources {
	var memory runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties the pools
	runtime.ReadMemStats(&memory)
	now := resources{heapKiB: int(memory.HeapAlloc >> 10), goroutines: runtime.NumGoroutine()}
	descriptors, _ := filepath.Glob("/proc/self/fdinfo/*")
	for _, name := range descriptors {
		info, _ := os.ReadFile(name)
		now.descriptors++
		now.watches += strings.Count(string(info), "inotify wd:")
	}
	processes, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, name := range processes {
		status, _ := os.ReadFile(name)
		now.children += strings.Count(string(status), fmt.Sprintf("\nPPid:\t%d\n", os.Getpid()))
	}
	return now
}

func (r resources) exceeds(before resources) bool {
	// One reading of the example that stayed behind on each edit would be about 150 KiB.
	const heapSlackKiB, connectionSlack = 1024, 4
	moreMemory := r.heapKiB > before.heapKiB+heapSlackKiB
	moreGoroutines := r.goroutines > before.goroutines+connectionSlack
	moreDescriptors := r.descriptors > before.descriptors+connectionSlack
	return moreMemory || moreGoroutines || moreDescriptors || r.watches != before.watches || r.children > 0
}

// edit saves a module and waits for the library to hold it. Now and then it also renames a folder or runs the rules.
func (s served) edit(n int) {
	if n%10 == 0 {
		s.write("src/view/new/deep/a.txt", "")
		folder := filepath.Join(s.dir, "src/view/old")
		if os.RemoveAll(folder) != nil || os.Rename(filepath.Join(s.dir, "src/view/new"), folder) != nil {
			s.t.Fatal("cannot replace", folder)
		}
	}
	s.write("src/lib/actions/show.js", fmt.Sprintf("module.exports = () => 'edit %d';", n))
	s.await(libraryRoute, fmt.Sprintf("'edit %d'", n))
	s.await("/api/state", `"diagnostics":[]`)
	if n%25 == 0 {
		if _, report := s.ask("POST", "/api/run", "{}"); !strings.Contains(report, `"status":"success"`) {
			s.t.Fatal(report)
		}
	}
}

func TestEditsLeakNothing(t *testing.T) {
	s := serveExample(t, ServeOptions{})
	const warmUp = 10
	for n := range warmUp {
		s.edit(n)
	}
	before := resourcesInUse()
	for n := range *edits {
		s.edit(warmUp + n)
	}
	for deadline := time.Now().Add(10 * time.Second); ; time.Sleep(50 * time.Millisecond) {
		after := resourcesInUse()
		if !after.exceeds(before) {
			t.Logf("before %+v, after %d edits %+v", before, *edits, after)
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("before %+v\n after %+v", before, after)
		}
	}
}

func TestPollingFollowsEditsWithoutAWatch(t *testing.T) {
	before := resourcesInUse()
	s := serveExample(t, ServeOptions{Poll: true})
	if added := resourcesInUse().watches - before.watches; added > 0 {
		t.Errorf("the server took %d watches", added)
	}
	s.write("src/lib/actions/show.js", "module.exports = () => 'polled';")
	s.await(libraryRoute, "'polled'")
}
