// Package upgrade has what Adobe Tags and Tableau extensions share when two versions are compared:
// the diagnostic codes, and the rule that the version must rise.
package upgrade

import (
	"extpkg/packager/diagnostic"
	"extpkg/packager/internal/versions"
)

// The codes of pkg diff.
const (
	CodeIdentity      diagnostic.Code = "identity-changed"
	CodeVersion       diagnostic.Code = "version-not-raised"
	CodeTypeRemoved   diagnostic.Code = "type-removed"
	CodeFieldRemoved  diagnostic.Code = "field-removed"
	CodeFieldRequired diagnostic.Code = "field-required"
	CodeNarrowed      diagnostic.Code = "field-narrowed"
	CodeSecret        diagnostic.Code = "remove-transform-dropped"
	CodeUndecided     diagnostic.Code = "change-undecided"
	CodePermission    diagnostic.Code = "permission-added"
	CodeEncoding      diagnostic.Code = "encoding-changed"
	CodeAPIVersion    diagnostic.Code = "api-version-raised"
)

// CheckVersion reports a version that is not above the old one. start and end are its place in the source.
func CheckVersion(before, after string, source *diagnostic.Source, start, end int) diagnostic.List {
	was, is := versions.Normal(before), versions.Normal(after)
	switch {
	case before != after && (was == "" || is == ""):
		return diagnostic.List{source.Warning(CodeUndecided, start, end,
			"cannot tell whether version %q is above %q", after, before).WithHint("write versions such as 1.2.0")}
	case before == after || versions.Compare(is, was) <= 0:
		return diagnostic.List{source.Error(CodeVersion, start, end,
			"version %q is not above the old version, %q", after, before).WithHint("raise the version")}
	}
	return nil
}
