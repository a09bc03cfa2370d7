package manifest

import "extpkg/packager/diagnostic"

const (
	codeMissingKey          diagnostic.Code = "manifest-missing-key"
	codeUnknownKey          diagnostic.Code = "manifest-unknown-key"
	codeWrongType           diagnostic.Code = "manifest-wrong-type"
	codeBadValue            diagnostic.Code = "manifest-bad-value"
	codeBadName             diagnostic.Code = "manifest-bad-name"
	codeBadVersion          diagnostic.Code = "manifest-bad-version"
	codeBadPath             diagnostic.Code = "manifest-bad-path"
	codeDuplicateName       diagnostic.Code = "manifest-duplicate-name"
	codeExchangeURL         diagnostic.Code = "manifest-exchange-url"
	codeSchemaInvalid       diagnostic.Code = "schema-invalid"
	codeSchemaKeyword       diagnostic.Code = "schema-keyword"
	codeTransformPath       diagnostic.Code = "transform-path"
	codeTransformParam      diagnostic.Code = "transform-parameter"
	codeTransformNoMatch    diagnostic.Code = "transform-no-match"
	codeTransformRepeated   diagnostic.Code = "transform-repeated"
	codeTransformCustomCode diagnostic.Code = "transform-custom-code"
)
