package sandbox

import (
	"context"

	"extpkg/sandbox/internal/verify"
	"extpkg/sandbox/internal/verify/finding"
)

// The parts of a request to Verify, and of its report.
type (
	VerifyOptions  = verify.Options
	VerifyProgress = verify.Progress
	VerifyReport   = verify.Report
	VerifyFinding  = finding.Finding
	Unverified     = finding.Unverified
)

// Verify uses an Adobe Tags extension's views in a browser and runs its modules, and reports where views, schemas
// and modules disagree. What is wrong with the extension is in the report; an error means that the run itself failed.
func Verify(ctx context.Context, options VerifyOptions) (*VerifyReport, error) {
	return verify.Run(ctx, options)
}
