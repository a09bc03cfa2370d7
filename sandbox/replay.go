package sandbox

import (
	"context"

	"extpkg/sandbox/internal/replay"
)

// The request and the result of a replay.
type (
	ReplayOptions    = replay.Options
	ReplayReport     = replay.Report
	ReplayDifference = replay.Difference
	ReplayComponent  = replay.Component
	ReplayUnchecked  = replay.Unchecked
)

// Replay swaps an extension's working copy into a published library, and compares the library before and after.
// What is wrong with either is in the report; an error means that the replay could not be tried.
func Replay(ctx context.Context, options ReplayOptions, limits Limits) (*ReplayReport, error) {
	return replay.Run(ctx, options, limits)
}
