package reactor

import (
	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
	"extpkg/transforms/jsontree"
)

// attributeOf has the attribute under which the API keeps each kind of type.
var attributeOf = map[manifest.Kind]string{
	manifest.Configuration: "configuration",
	manifest.Events:        "events",
	manifest.Conditions:    "conditions",
	manifest.Actions:       "actions",
	manifest.DataElements:  "data_elements",
	manifest.SharedModules: "shared_modules",
}

// Manifest rebuilds as much of the package's extension.json as a comparison of versions needs.
// It returns nil if the server said nothing of the package's types.
func (p *Package) Manifest() *manifest.Manifest {
	attributes, err := jsontree.Parse(string(p.attributes))
	if err != nil {
		return nil
	}
	root := jsontree.NewObject()
	root.Set("name", jsontree.NewString(p.Name))
	root.Set("platform", jsontree.NewString(p.Platform))
	root.Set("version", jsontree.NewString(p.Version))
	described := false
	for kind, attribute := range attributeOf {
		if value := attributes.Get(attribute); value != nil {
			root.Set(string(kind), value)
			described = true
		}
	}
	if !described {
		return nil
	}
	// Adobe has accepted this manifest, and the findings would be about the keys left out above.
	rebuilt, _ := manifest.Parse(diagnostic.NewSource(manifest.FileName, root.JSON("")))
	return rebuilt
}
