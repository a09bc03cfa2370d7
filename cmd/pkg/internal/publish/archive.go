package publish

import (
	"bytes"
	"context"
	"os"
	"path/filepath"

	"extpkg/packager"
	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
	"extpkg/packager/tags"
)

// Archive is a zip that has passed the checks.
type Archive struct {
	Manifest *manifest.Manifest
	FileName string
	Data     []byte
	// Notes say what was compiled on the way.
	Notes []string
}

// Prepare checks a folder and builds its zip in memory, or checks a zip and keeps it byte for byte.
// The archive is nil if the diagnostics hold an error.
func Prepare(ctx context.Context, path string) (*Archive, diagnostic.List, error) {
	extension, err := packager.LoadTags(path)
	if err != nil {
		return nil, nil, err
	}
	plans, found := extension.Pack(archive.Options{})
	if found.HasErrors() {
		return nil, found, nil
	}
	folder := extension.Tree.Dir()
	if folder == "" {
		found.Add(checkBuilt(extension)...)
		if found.HasErrors() {
			return nil, found, nil
		}
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, found, err
		}
		return &Archive{Manifest: extension.Manifest, FileName: filepath.Base(path), Data: data}, found, nil
	}

	plan := packager.WithoutOutput(plans[0], filepath.Join(folder, plans[0].Name))
	var data bytes.Buffer
	if err := archive.Write(ctx, &data, plan.Files); err != nil {
		return nil, found, err
	}
	built := &Archive{Manifest: extension.Manifest, FileName: plan.Name, Data: data.Bytes(), Notes: plan.Notes}
	return built, found, nil
}

// checkBuilt finds modules that pass the checks only because pkg would compile them. Adobe does not.
func checkBuilt(zipped *tags.Extension) diagnostic.List {
	var found diagnostic.List
	for _, module := range zipped.Modules.All() {
		if module.Compiled != "" {
			found.Add(diagnostic.InFile(diagnostic.Error, codeNotBuilt, module.SourcePath(),
				"Adobe cannot use this module until it is compiled (%s)", module.Compiled).
				WithHint("upload the extension's folder, or a zip that pkg build wrote"))
		}
	}
	return found
}
