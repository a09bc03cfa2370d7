package runner

import "extpkg/packager/diagnostic"

const (
	codeContainer     diagnostic.Code = "container-failed"
	codeOptionUnknown diagnostic.Code = "option-unknown"
	codeUnconfigured  diagnostic.Code = "configuration-missing"
	codeTestsSkipped  diagnostic.Code = "test-file-skipped"
)
