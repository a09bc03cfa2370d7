package runner

import "extpkg/packager/diagnostic"

const (
	codeContainer     diagnostic.Code = "container-failed"
	codeOptionUnknown diagnostic.Code = "option-unknown"
	codeOptionInvalid diagnostic.Code = "option-invalid"
	codeUnconfigured  diagnostic.Code = "configuration-missing"
	codeTestsSkipped  diagnostic.Code = "test-file-skipped"
)
