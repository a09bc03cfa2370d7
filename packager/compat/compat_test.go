package compat

import (
	"strings"
	"testing"

	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
)

func TestCompareManifests(t *testing.T) {
	parse := func(text string) *manifest.Manifest {
		m, _ := manifest.Parse(diagnostic.NewSource(manifest.FileName, text))
		return m
	}
	before := parse(`{"name": "a", "version": "1.0.0", "actions": [{"name": "show"}]}`)
	after := parse(`{"name": "a", "version": "1.1.0"}`)
	if found := CompareManifests(before, after); len(found) != 1 || found[0].Code != "type-removed" {
		t.Errorf("got %v", found)
	}
}

func TestVendorsAreNotCompared(t *testing.T) {
	const adobe, tableau = "../../testdata/tags-web", "../../testdata/tableau-dashboard"
	for _, pair := range [][2]string{{adobe, tableau}, {tableau, adobe}} {
		if _, err := Compare(pair[0], pair[1]); err == nil || !strings.Contains(err.Error(), "cannot be compared") {
			t.Errorf("%v gave %v", pair, err)
		}
	}
}

func TestCompareVersions(t *testing.T) {
	if order, ok := CompareVersions("v1.10", "1.9.0"); order <= 0 || !ok {
		t.Errorf("got %d, %t", order, ok)
	}
	if _, ok := CompareVersions("1.0.0", "latest"); ok {
		t.Error("a word passed for a version")
	}
}
