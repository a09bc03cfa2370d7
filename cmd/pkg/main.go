// Command pkg checks, builds, runs and serves Adobe Tags and Tableau extensions.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"
)

const (
	// gcPercent trades a few MiB for a small build that never has to collect.
	gcPercent = 300
	// interruptGrace is ample for what writes to clean up. What only reads, or waits for input, is then cut short.
	interruptGrace = 2 * time.Second
)

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, getenv: os.Getenv}
	context.AfterFunc(ctx, func() {
		stop() // a second interrupt ends the process at once
		time.Sleep(interruptGrace)
		os.Exit(a.interrupted())
	})
	os.Exit(execute(ctx, os.Args[1:], a))
}
