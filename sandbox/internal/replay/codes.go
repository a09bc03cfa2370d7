package replay

import "extpkg/packager/diagnostic"

const (
	codeNotALibrary      diagnostic.Code = "replay-not-a-library"
	codeExtensionMissing diagnostic.Code = "replay-extension-missing"
	codeTypeMissing      diagnostic.Code = "replay-type-missing"
	codeSettingsInvalid  diagnostic.Code = "replay-settings-invalid"
	codeTransformChanged diagnostic.Code = "replay-transform-changed"
	codeHostedFile       diagnostic.Code = "replay-hosted-file-missing"
	codeLimit            diagnostic.Code = "replay-limit"
	codeNothingReached   diagnostic.Code = "replay-nothing-reached"
)
