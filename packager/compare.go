package packager

import (
	"extpkg/packager/diagnostic"
	"extpkg/packager/tags"
	"extpkg/packager/trex"
)

// Upgrade is an Extension that can be compared with an earlier version of itself. Every extension from Load is one;
// the methods stand apart because a released interface cannot grow.
type Upgrade interface {
	Extension
	// HasManifest is false if no manifest could be read. Check then says why.
	HasManifest() bool
	// CompareWith returns what this version breaks for users of an earlier one, placed in this one's manifest.
	// Both must have a manifest. ok is false if the earlier one is another vendor's.
	CompareWith(earlier any) (found diagnostic.List, ok bool)
}

var (
	_ Upgrade = (*tags.Extension)(nil)
	_ Upgrade = (*trex.Extension)(nil)
)
