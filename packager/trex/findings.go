package trex

import "extpkg/packager/diagnostic"

// maxFindings bounds the work on a file that is nothing like a manifest.
const maxFindings = 1000

// findings collects what is wrong with one manifest.
type findings struct {
	source *diagnostic.Source
	list   diagnostic.List
}

func (f *findings) fail(code diagnostic.Code, at span, hint, format string, args ...any) {
	if len(f.list) < maxFindings {
		f.list.Add(f.source.Error(code, at.start, at.end, format, args...).WithHint(hint))
	}
}

func (f *findings) warn(code diagnostic.Code, at span, hint, format string, args ...any) {
	if len(f.list) < maxFindings {
		f.list.Add(f.source.Warning(code, at.start, at.end, format, args...).WithHint(hint))
	}
}
