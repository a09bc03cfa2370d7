package trex

import (
	"slices"

	"extpkg/packager/diagnostic"
	"extpkg/packager/internal/upgrade"
)

// HasManifest reports whether any manifest could be read.
func (e *Extension) HasManifest() bool { return len(e.Manifests) > 0 }

// CompareWith returns what this version breaks in workbooks that use an earlier one.
// ok is false if that is no Tableau extension.
func (e *Extension) CompareWith(earlier any) (found diagnostic.List, ok bool) {
	old, ok := earlier.(*Extension)
	if !ok {
		return nil, false
	}
	return compareFolders(old.Manifests, e.Manifests), true
}

func compareFolders(before, after []*Manifest) diagnostic.List {
	var found diagnostic.List
	for _, was := range before {
		if is := successor(was, before, after); is != nil {
			found.Add(compareManifests(was, is)...)
		} else {
			found.Add(diagnostic.InFile(diagnostic.Error, upgrade.CodeIdentity, was.Source.Name,
				"the extension %q was removed", was.ID).
				WithHint("workbooks find their extension by its id"))
		}
	}
	return found
}

// successor pairs the manifests of folders that hold several, by id and by file name.
func successor(was *Manifest, before, after []*Manifest) *Manifest {
	if len(before) == 1 && len(after) == 1 {
		return after[0]
	}
	for _, matches := range []func(*Manifest) bool{
		func(is *Manifest) bool { return is.ID == was.ID && is.Source.Name == was.Source.Name },
		func(is *Manifest) bool { return is.ID == was.ID },
		func(is *Manifest) bool { return is.Source.Name == was.Source.Name },
	} {
		if i := slices.IndexFunc(after, matches); i >= 0 {
			return after[i]
		}
	}
	return nil
}

func compareManifests(was, is *Manifest) diagnostic.List {
	start, end := is.Place("extension-version")
	found := upgrade.CheckVersion(was.Version, is.Version, is.Source, start, end)
	fail := func(code diagnostic.Code, place, hint, format string, args ...any) {
		start, end := is.Place(place)
		found.Add(is.Source.Error(code, start, end, format, args...).WithHint(hint))
	}
	if was.ID != is.ID {
		fail(upgrade.CodeIdentity, "id", "workbooks find their extension by its id",
			"the id changed from %q to %q", was.ID, is.ID)
	}
	if was.Kind != is.Kind {
		fail(upgrade.CodeIdentity, "id", "publish it under a new id",
			"a %s extension became a %s extension", was.Kind, is.Kind)
		return found
	}
	if is.FullData && !was.FullData {
		fail(upgrade.CodePermission, "permissions",
			"users and administrators allowed the old version without it, and must do so anew",
			"the extension now asks for full data")
	}
	if CompareAPIVersions(is.MinAPIVersion, was.MinAPIVersion) > 0 {
		fail(upgrade.CodeAPIVersion, "min-api-version", "older releases of Tableau will refuse the extension",
			"min-api-version rose from %s to %s", was.MinAPIVersion, is.MinAPIVersion)
	}
	for _, old := range was.Encodings {
		i := slices.IndexFunc(is.Encodings, func(e Encoding) bool { return e.ID == old.ID })
		if i < 0 {
			fail(upgrade.CodeEncoding, "encoding", "workbooks may have fields on it; keep it",
				"the encoding %q was removed", old.ID)
		} else {
			found.Add(compareEncodings(old, is.Encodings[i], is.Source)...)
		}
	}
	return found
}

func compareEncodings(was, is Encoding, source *diagnostic.Source) diagnostic.List {
	var found diagnostic.List
	narrowed := func(format string, args ...any) {
		found.Add(source.Error(upgrade.CodeEncoding, is.Start, is.End, format, args...).
			WithHint("workbooks may have such fields on this encoding; keep accepting them"))
	}
	if takesFewer(was.DataTypes, is.DataTypes) {
		narrowed("the encoding %q now takes only the data types %q", was.ID, is.DataTypes)
	}
	if takesFewer(was.Roles, is.Roles) {
		narrowed("the encoding %q now takes only the roles %q", was.ID, is.Roles)
	}
	if is.MaxFields > 0 && (was.MaxFields == 0 || is.MaxFields < was.MaxFields) {
		narrowed("the encoding %q now takes at most %s", was.ID, diagnostic.Plural(is.MaxFields, "field"))
	}
	return found
}

// takesFewer compares lists in which no entry means any.
func takesFewer(before, after []string) bool {
	lost := func(entry string) bool { return !slices.Contains(after, entry) }
	return len(after) > 0 && (len(before) == 0 || slices.ContainsFunc(before, lost))
}
