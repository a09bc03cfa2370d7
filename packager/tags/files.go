package tags

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/modules"
	"extpkg/transforms/jsontree"
)

// finder looks up the files that the manifest names, and reports at the place that names them.
type finder struct {
	*Extension
	found diagnostic.List
}

func (e *Extension) newFinder() *finder { return &finder{Extension: e} }

func (f *finder) find(
	at *jsontree.Value, name string, lookUp func(string) (filetree.Entry, error),
) (filetree.Entry, bool) {
	if name == "" {
		return filetree.Entry{}, false
	}
	entry, err := lookUp(name)
	fault, failed := errors.AsType[*filetree.FindError](err)
	if !failed {
		return entry, true
	}
	code, hint := codeFileMissing, f.Tree.Suggest(err)
	switch fault.Fault {
	case filetree.WrongCase:
		code = codeFileCase
	case filetree.Outside:
		code, hint = codeFileOutside, "move it into the folder; a zip cannot hold what lies above its root"
	case filetree.Unreadable:
		code = codeFileUnreadable
	case filetree.Missing:
		if base := f.Manifest.ViewBasePath + "/"; strings.HasPrefix(name, base+base) {
			hint = fmt.Sprintf("a viewPath starts at viewBasePath: write %q", strings.TrimPrefix(name, base+base))
		}
		if advice := f.buildAdvice(fault); hint == "" && advice != "" {
			f.found.Add(f.Manifest.Source.Error(modules.CodeNotBuilt, at.Start, at.End, modules.NotBuiltMessage,
				fault.Absent).WithHint(advice))
			return entry, false
		}
	}
	f.found.Add(f.Manifest.Source.Error(code, at.Start, at.End, "%v", err).WithHint(hint))
	return entry, false
}

// buildAdvice says how to make a missing folder that looks like build output, and is "" for anything else.
func (f *finder) buildAdvice(fault *filetree.FindError) string {
	if fault.Absent == fault.Path && fault.Path != f.Manifest.ViewBasePath || f.Tree.Dir() == "" {
		return ""
	}
	if !modules.IsBuildOutput(fault.Absent) && !f.gitIgnores(fault.Absent) {
		return ""
	}
	if source, err := f.Tree.ReadSource("package.json", maxManifestSize); err == nil {
		packageJSON, _ := source.ParseJSON() // a broken one only costs the advice its detail
		if packageJSON.Get("scripts").Get("build") != nil {
			return `try "npm install" and "npm run build"`
		}
	}
	return "see the extension's README or package.json for how it is built"
}

func (f *finder) gitIgnores(folder string) bool {
	source, err := f.Tree.ReadSource(".gitignore", maxManifestSize)
	return err == nil && slices.ContainsFunc(strings.Fields(source.Text), func(pattern string) bool {
		return strings.Trim(pattern, "/*") == folder
	})
}

// oncePerFolder keeps the first finding about each missing build output.
func oncePerFolder(found diagnostic.List) diagnostic.List {
	told := map[string]bool{}
	return slices.DeleteFunc(found.Sorted(), func(d diagnostic.Diagnostic) bool {
		if d.Code != modules.CodeNotBuilt {
			return false
		}
		repeated := told[d.Message]
		told[d.Message] = true
		return repeated
	})
}
