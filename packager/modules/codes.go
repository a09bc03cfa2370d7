package modules

import "extpkg/packager/diagnostic"

const (
	codeUnreadable       diagnostic.Code = "module-unreadable"
	codeSyntax           diagnostic.Code = "module-syntax"
	codeNewerSyntax      diagnostic.Code = "syntax-too-new"
	codeExportLost       diagnostic.Code = "export-lost"
	codeEdgeDefault      diagnostic.Code = "edge-default-export"
	codeNotCompiled      diagnostic.Code = "module-not-compiled"
	codeRequireMissing   diagnostic.Code = "require-missing"
	codeRequireUnknown   diagnostic.Code = "require-unknown"
	codeRequireComputed  diagnostic.Code = "require-computed"
	codeRequireCycle     diagnostic.Code = "require-cycle"
	codeHostedUndeclared diagnostic.Code = "hosted-file-undeclared"
)

// CodeNotBuilt is the finding for a missing build output, whatever needs it.
const CodeNotBuilt diagnostic.Code = "build-output-missing"
