// Package sandbox runs and tests the library modules of an Adobe Tags extension without a browser,
// and serves the workbench of both vendors.
package sandbox

import "extpkg/sandbox/internal/worker"

// Limits bound users' code. A zero field takes its default.
type Limits = worker.Limits

// The default limits.
const (
	DefaultTime   = worker.DefaultTime
	DefaultMemory = worker.DefaultMemory
)
