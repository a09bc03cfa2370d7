// Package sandbox runs and tests an extension's library modules without a browser, and serves the workbench.
package sandbox

import (
	"cmp"
	"time"

	"extpkg/sandbox/internal/runner"
	"extpkg/sandbox/internal/worker"
)

// Any program that links this package can be its own child process.
func init() { worker.ServeIfChild(runner.Do) }

// Limits bound users' code. A zero field takes its default.
type Limits = worker.Limits

// The default limits.
const (
	DefaultTime   = 5 * time.Second
	DefaultMemory = 512 << 20
)

func withDefaults(limits Limits) Limits {
	return Limits{Time: cmp.Or(limits.Time, DefaultTime), Memory: cmp.Or(limits.Memory, DefaultMemory)}
}
