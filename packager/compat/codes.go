package compat

import "extpkg/packager/diagnostic"

const (
	codeIdentity      diagnostic.Code = "identity-changed"
	codeVersion       diagnostic.Code = "version-not-raised"
	codeTypeRemoved   diagnostic.Code = "type-removed"
	codeFieldRemoved  diagnostic.Code = "field-removed"
	codeFieldRequired diagnostic.Code = "field-required"
	codeNarrowed      diagnostic.Code = "field-narrowed"
	codeSecret        diagnostic.Code = "remove-transform-dropped"
	codeUndecided     diagnostic.Code = "change-undecided"
	codePermission    diagnostic.Code = "permission-added"
	codeEncoding      diagnostic.Code = "encoding-changed"
	codeAPIVersion    diagnostic.Code = "api-version-raised"
)
