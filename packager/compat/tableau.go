package compat

import (
	"slices"

	"extpkg/packager/diagnostic"
	"extpkg/packager/trex"
)

func compareTableau(before, after []*trex.Manifest) diagnostic.List {
	var found diagnostic.List
	for _, was := range before {
		if is := successor(was, before, after); is != nil {
			found.Add(compareTrex(was, is)...)
		} else {
			found.Add(diagnostic.InFile(diagnostic.Error, codeIdentity, was.Source.Name,
				"the extension %q was removed", was.ID).
				WithHint("workbooks find their extension by its id"))
		}
	}
	return found
}

// successor pairs the manifests of folders that hold several, by id and by file name.
func successor(was *trex.Manifest, before, after []*trex.Manifest) *trex.Manifest {
	if len(before) == 1 && len(after) == 1 {
		return after[0]
	}
	for _, matches := range []func(*trex.Manifest) bool{
		func(is *trex.Manifest) bool { return is.ID == was.ID && is.Source.Name == was.Source.Name },
		func(is *trex.Manifest) bool { return is.ID == was.ID },
		func(is *trex.Manifest) bool { return is.Source.Name == was.Source.Name },
	} {
		if i := slices.IndexFunc(after, matches); i >= 0 {
			return after[i]
		}
	}
	return nil
}

func compareTrex(was, is *trex.Manifest) diagnostic.List {
	start, end := is.Place("extension-version")
	found := compareVersions(was.Version, is.Version, is.Source, start, end)
	fail := func(code diagnostic.Code, place, hint, format string, args ...any) {
		start, end := is.Place(place)
		found.Add(is.Source.Error(code, start, end, format, args...).WithHint(hint))
	}
	if was.ID != is.ID {
		fail(codeIdentity, "id", "workbooks find their extension by its id",
			"the id changed from %q to %q", was.ID, is.ID)
	}
	if was.Kind != is.Kind {
		fail(codeIdentity, "id", "publish it under a new id", "a %s extension became a %s extension", was.Kind, is.Kind)
		return found
	}
	if is.FullData && !was.FullData {
		fail(codePermission, "permissions",
			"users and administrators allowed the old version without it, and must do so anew",
			"the extension now asks for full data")
	}
	if trex.CompareAPIVersions(is.MinAPIVersion, was.MinAPIVersion) > 0 {
		fail(codeAPIVersion, "min-api-version", "older releases of Tableau will refuse the extension",
			"min-api-version rose from %s to %s", was.MinAPIVersion, is.MinAPIVersion)
	}
	const keep = "workbooks may have such fields on this encoding; keep accepting them"
	for _, old := range was.Encodings {
		i := slices.IndexFunc(is.Encodings, func(e trex.Encoding) bool { return e.ID == old.ID })
		if i < 0 {
			fail(codeEncoding, "encoding", "workbooks may have fields on it; keep it",
				"the encoding %q was removed", old.ID)
			continue
		}
		now := is.Encodings[i]
		narrowed := func(format string, args ...any) {
			found.Add(is.Source.Error(codeEncoding, now.Start, now.End, format, args...).WithHint(keep))
		}
		if takesFewer(old.DataTypes, now.DataTypes) {
			narrowed("the encoding %q now takes only the data types %q", old.ID, now.DataTypes)
		}
		if takesFewer(old.Roles, now.Roles) {
			narrowed("the encoding %q now takes only the roles %q", old.ID, now.Roles)
		}
		if now.MaxFields > 0 && (old.MaxFields == 0 || now.MaxFields < old.MaxFields) {
			narrowed("the encoding %q now takes at most %s", old.ID, diagnostic.Plural(now.MaxFields, "field"))
		}
	}
	return found
}

// takesFewer compares lists in which no entry means any.
func takesFewer(before, after []string) bool {
	lost := func(entry string) bool { return !slices.Contains(after, entry) }
	return len(after) > 0 && (len(before) == 0 || slices.ContainsFunc(before, lost))
}
