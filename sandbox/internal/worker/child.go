package worker

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	maxGoStack         = 256 << 20
	memoryPollInterval = 5 * time.Millisecond
)

// ServeIfChild does the job and exits in a process that Run started. In any other it returns at once.
func ServeIfChild[Job any](do func(job Job, send func(message any))) {
	if os.Getenv(marker) == "" {
		return
	}
	// Ctrl-C reaches every process of the terminal. The parent says what it means.
	signal.Ignore(os.Interrupt)
	// The same input gives the same report in every time zone.
	time.Local = time.UTC
	var job Job
	received := request{Job: &job}
	if err := json.NewDecoder(os.Stdin).Decode(&received); err != nil {
		fmt.Fprintln(os.Stderr, "no job:", err)
		os.Exit(1)
	}
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // any end means that the parent is gone
		os.Exit(1)
	}()
	go guardMemory(received.Memory)
	debug.SetMaxStack(maxGoStack)
	encoder := json.NewEncoder(os.Stdout)
	do(job, func(message any) {
		if err := encoder.Encode(message); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	})
	os.Exit(0)
}

func guardMemory(limit int64) {
	// The collector works harder near the limit, so that garbage does not count against it.
	debug.SetMemoryLimit(limit * 9 / 10)
	debug.SetGCPercent(400)
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for range time.Tick(memoryPollInterval) {
		if metrics.Read(heap); heap[0].Value.Uint64() > uint64(limit) {
			os.Exit(exitMemory)
		}
	}
}
