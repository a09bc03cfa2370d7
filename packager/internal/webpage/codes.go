package webpage

import "extpkg/packager/diagnostic"

const (
	codeUnreadable   diagnostic.Code = "page-unreadable"
	codeAssetMissing diagnostic.Code = "page-asset-missing"
	codeAssetCase    diagnostic.Code = "page-asset-case"
	codeAssetOutside diagnostic.Code = "page-asset-outside"
	codeSyntax       diagnostic.Code = "page-syntax"
	codeBundle       diagnostic.Code = "page-bundle"
)

// IsBundleError reports whether a finding is about sources that could not be bundled.
func IsBundleError(d diagnostic.Diagnostic) bool { return d.Code == codeBundle }
