package tags

import (
	"slices"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/internal/glob"
	"extpkg/packager/internal/links"
	"extpkg/packager/internal/secrets"
	"extpkg/packager/manifest"
)

// includedFiles returns the files that --include adds.
func (e *Extension) includedFiles() ([]archive.File, diagnostic.List) {
	globs, err := glob.Parse(e.options.Include)
	if err != nil {
		return nil, diagnostic.List{diagnostic.InFile(diagnostic.Error, codeWrongOption, manifest.FileName, "%v", err)}
	}
	entries, found := globs.Files(e.Tree, ".")
	files := make([]archive.File, len(entries))
	for i, entry := range entries {
		files[i] = archive.FromTree(e.Tree, entry)
	}
	return files, found
}

// checkPrivateFiles warns of secrets, and of what ships from outside the extension's folder.
func (e *Extension) checkPrivateFiles(files []archive.File) diagnostic.List {
	sources := []string{manifest.FileName}
	for _, module := range e.Modules.All() {
		if module.Package() == "" {
			sources = append(sources, module.SourcePath())
		}
	}
	return slices.Concat(secrets.Check(files), links.Check(files), links.CheckNames(e.Tree, sources))
}

// checkServerBuild warns if Adobe's server will build the extension again, and the zip gives it nothing to run.
func (e *Extension) checkServerBuild(files []archive.File) diagnostic.List {
	variables := e.Manifest.Root.Get("preprocessingVariables")
	hasPackageJSON := slices.ContainsFunc(files, func(file archive.File) bool { return file.Path == "package.json" })
	if variables == nil || hasPackageJSON {
		return nil
	}
	found := e.Manifest.Source.Warning(codeServerBuild, variables.Start, variables.End,
		"with preprocessingVariables, Adobe's server builds the extension again, but the zip has no package.json")
	return diagnostic.List{found.WithHint(
		"add it, and the files that its build script reads: pkg build --include package.json --include 'scripts/**'")}
}
