package trex

import "extpkg/packager/diagnostic"

const (
	codeUnreadable   diagnostic.Code = "trex-unreadable"
	codeSyntax       diagnostic.Code = "trex-syntax"
	codeNamespace    diagnostic.Code = "trex-namespace"
	codeUnsupported  diagnostic.Code = "trex-unsupported"
	codeUnknown      diagnostic.Code = "trex-unknown"
	codeMissing      diagnostic.Code = "trex-missing"
	codeTooMany      diagnostic.Code = "trex-too-many"
	codeOrder        diagnostic.Code = "trex-order"
	codeValue        diagnostic.Code = "trex-value"
	codeVersion      diagnostic.Code = "trex-version"
	codeIcon         diagnostic.Code = "trex-icon"
	codeLocale       diagnostic.Code = "trex-locale"
	codeResource     diagnostic.Code = "trex-resource"
	codeRepeated     diagnostic.Code = "trex-repeated"
	codeOldAPI       diagnostic.Code = "trex-old-api"
	codeSameIdentity diagnostic.Code = "trex-same-identity"
	codePage         diagnostic.Code = "trex-page"
	codeNoLibrary    diagnostic.Code = "trex-no-library"
	codeNoPermission diagnostic.Code = "trex-no-permission"
	codeNoMenu       diagnostic.Code = "trex-no-menu"
	codeLocalAddress diagnostic.Code = "trex-local-address"
	codeBuildOption  diagnostic.Code = "trex-build-option"
)
