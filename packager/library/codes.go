package library

import "extpkg/packager/diagnostic"

const (
	codePropertyUnreadable diagnostic.Code = "property-unreadable"
	codePropertyShape      diagnostic.Code = "property-shape"
	codePropertyKey        diagnostic.Code = "property-unknown-key"
	codeModuleUnknown      diagnostic.Code = "property-module-unknown"
	codeSettingsInvalid    diagnostic.Code = "settings-invalid"
	codeTransformFailed    diagnostic.Code = "transform-failed"
)
