// Package compat finds what a new version of an extension breaks for those who use the old one.
// It reads manifests alone, so neither version has to be built.
package compat

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"extpkg/packager"
	"extpkg/packager/diagnostic"
	"extpkg/packager/internal/versions"
	"extpkg/packager/manifest"
	"extpkg/packager/tags"
	"extpkg/packager/textfile"
	"extpkg/packager/trex"
)

const maxManifestSize = 16 << 20

// Compare returns the breaks as errors, and risks and open questions as warnings, placed in the new manifest.
func Compare(oldPath, newPath string) (diagnostic.List, error) {
	before, err := load(oldPath)
	if err != nil {
		return nil, err
	}
	after, err := load(newPath)
	if err != nil {
		return nil, err
	}
	switch before := before.(type) {
	case *tags.Extension:
		if after, ok := after.(*tags.Extension); ok {
			return CompareManifests(before.Manifest, after.Manifest), nil
		}
	case *trex.Extension:
		if after, ok := after.(*trex.Extension); ok {
			return compareTableau(before.Manifests, after.Manifests), nil
		}
	}
	return nil, errors.New("an Adobe Tags extension cannot be compared with a Tableau extension")
}

func load(path string) (packager.Extension, error) {
	if strings.EqualFold(filepath.Ext(path), ".json") && filepath.Base(path) != manifest.FileName {
		return loadLoneManifest(path)
	}
	extension, err := packager.Load(path)
	if err != nil {
		return nil, err
	}
	if adobe, ok := extension.(*tags.Extension); ok && adobe.Manifest != nil {
		return adobe, nil
	}
	if tableau, ok := extension.(*trex.Extension); ok && len(tableau.Manifests) > 0 {
		return tableau, nil
	}
	return nil, unreadable(path, extension.Check())
}

// loadLoneManifest takes an extension.json that was saved under another name.
func loadLoneManifest(path string) (packager.Extension, error) {
	text, err := textfile.ReadFile(path, maxManifestSize)
	if err != nil {
		return nil, err
	}
	m, found := manifest.Parse(diagnostic.NewSource(filepath.Base(path), text))
	if m == nil {
		return nil, unreadable(path, found)
	}
	return &tags.Extension{Manifest: m}, nil
}

func unreadable(path string, found diagnostic.List) error {
	return fmt.Errorf("the manifest of %s cannot be read:\n%s", path, found.Sorted().Text(false))
}

func compareVersions(before, after string, source *diagnostic.Source, start, end int) diagnostic.List {
	was, is := versions.Normal(before), versions.Normal(after)
	switch {
	case before != after && (was == "" || is == ""):
		return diagnostic.List{source.Warning(codeUndecided, start, end,
			"cannot tell whether version %q is above %q", after, before).WithHint("write versions such as 1.2.0")}
	case before == after || versions.Compare(is, was) <= 0:
		return diagnostic.List{source.Error(codeVersion, start, end,
			"version %q is not above the old version, %q", after, before).WithHint("raise the version")}
	}
	return nil
}

// CompareVersions orders two versions as authors write them. ok is false if either is no version.
func CompareVersions(a, b string) (order int, ok bool) {
	a, b = versions.Normal(a), versions.Normal(b)
	return versions.Compare(a, b), a != "" && b != ""
}
