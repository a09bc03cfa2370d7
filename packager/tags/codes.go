package tags

import "extpkg/packager/diagnostic"

const (
	codeNoManifest      diagnostic.Code = "manifest-unreadable"
	codeFileMissing     diagnostic.Code = "file-missing"
	codeFileCase        diagnostic.Code = "file-letter-case"
	codeFileOutside     diagnostic.Code = "file-outside"
	codeFileUnreadable  diagnostic.Code = "file-unreadable"
	codeServerBuild     diagnostic.Code = "server-build-files"
	codeHostedNameClash diagnostic.Code = "hosted-file-name-clash"
	codeIconNotSVG      diagnostic.Code = "icon-not-svg"
	codeIconNotSquare   diagnostic.Code = "icon-not-square"
	codeWrongOption     diagnostic.Code = "option-not-for-tags"
	codeViewNoBridge    diagnostic.Code = "view-no-bridge"
	codeViewNodeModules diagnostic.Code = "view-node-modules"
)
