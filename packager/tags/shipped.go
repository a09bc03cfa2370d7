package tags

import (
	"slices"
	"strings"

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
	// The author's modules are judged by their sources, so that a finding names the file and line to change.
	var sources []archive.File
	for _, file := range files {
		if module := e.Modules.Module(file.Path); module != nil && module.Package() == "" {
			if entry, err := e.Tree.FindFile(module.SourcePath()); err == nil {
				file = archive.FromTree(e.Tree, entry)
			}
		}
		sources = append(sources, file)
	}
	manifestLink := links.CheckNames(e.Tree, []string{manifest.FileName})
	return slices.Concat(secrets.Check(sources), links.Check(sources), manifestLink)
}

// checkServerBuild warns if Adobe's server will build the extension again, and the zip lacks what that takes.
func (e *Extension) checkServerBuild(files []archive.File) diagnostic.List {
	variables := e.Manifest.Root.Get("preprocessingVariables")
	if variables == nil {
		return nil
	}
	var absent, flags []string
	for _, name := range e.serverBuildFiles() {
		if !slices.ContainsFunc(files, func(file archive.File) bool { return file.Path == name }) {
			absent = append(absent, name)
			flags = append(flags, "--include "+name)
		}
	}
	if len(absent) == 0 {
		return nil
	}
	found := e.Manifest.Source.Warning(codeServerBuild, variables.Start, variables.End,
		"with preprocessingVariables, Adobe's server builds the extension again, but the zip lacks %s",
		strings.Join(absent, ", "))
	return diagnostic.List{found.WithHint(
		"pass " + strings.Join(flags, " ") + ", and the same for every other file that the build script reads")}
}

// serverBuildFiles returns package.json, and the files that its build script names.
func (e *Extension) serverBuildFiles() []string {
	names := []string{"package.json"}
	for word := range strings.FieldsSeq(e.buildScript()) {
		entry, err := e.Tree.FindFile(strings.Trim(word, `"';`))
		if err == nil && !slices.Contains(names, entry.Path) && !strings.HasPrefix(entry.Path, "node_modules/") {
			names = append(names, entry.Path)
		}
	}
	return names
}

// buildScript returns the command of "npm run build", or "".
func (e *Extension) buildScript() string {
	source, err := e.Tree.ReadSource("package.json", maxManifestSize)
	if err != nil {
		return ""
	}
	packageJSON, _ := source.ParseJSON() // a broken one only costs some advice
	return packageJSON.Get("scripts").Get("build").Str()
}
