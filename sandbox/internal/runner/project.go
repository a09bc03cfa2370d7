package runner

import (
	"cmp"
	"errors"

	"extpkg/packager"
	"extpkg/packager/diagnostic"
	"extpkg/packager/library"
	"extpkg/packager/tags"
	"extpkg/transforms/jsontree"
)

const libraryName = "launch.js"

// diagnosticsError is an error made of diagnostics.
type diagnosticsError struct{ found diagnostic.List }

func (e diagnosticsError) Error() string { return e.found.Text(false) }

// asError returns nil unless the diagnostics hold an error.
func asError(found diagnostic.List) error {
	if found.HasErrors() {
		return diagnosticsError{found: found}
	}
	return nil
}

// project is the extension under trial, and the libraries built of it so far.
type project struct {
	*tags.Extension
	options   library.Options
	warnings  diagnostic.List
	libraries map[string]*builtLibrary
}

type builtLibrary struct {
	*library.Library
	script *Script
	// isConfigured is true if the property has settings for the extension.
	isConfigured bool
	// These are the property's.
	responses []library.Response
	stubs     []string
}

func loadProject(dir string, with []string) (*project, error) {
	extension, err := packager.LoadTags(dir)
	if err != nil {
		return nil, err
	}
	p := &project{Extension: extension, libraries: map[string]*builtLibrary{}}
	for _, otherDir := range with {
		other, err := packager.LoadTags(otherDir)
		if err != nil {
			return nil, err
		}
		p.options.With = append(p.options.With, other)
	}
	return p, asError(extension.LibraryDiagnostics())
}

// library builds from a property's source, or from the saved property if that is nil.
func (p *project) library(source *diagnostic.Source, withRules bool) (*builtLibrary, error) {
	key := cmp.Or(source, &diagnostic.Source{}).Text + jsontree.NewBool(withRules).Text
	if p.libraries[key] != nil {
		return p.libraries[key], nil
	}
	options := p.options
	var found diagnostic.List
	if source != nil {
		options.Property, found = library.ReadProperty(source, evaluateHere)
	} else {
		options.Property, found = library.FindProperty(p.Tree, evaluateHere)
	}
	switch {
	case found.HasErrors():
		return nil, diagnosticsError{found: found}
	case options.Property == nil && withRules:
		return nil, errors.New("there are no rules to run: name a type, or save rules in " + library.PropertyFile)
	case options.Property == nil:
		options.Property = &library.Property{Root: jsontree.NewObject()}
	case !withRules:
		options.Property.Root.Delete("rules")
	}
	built, more, err := buildLibrary(p.Extension, options)
	if err != nil {
		return nil, err
	}
	p.warnings = append(found, more...)
	p.libraries[key] = built
	return built, nil
}

// buildLibrary builds and compiles a library, and returns it with its warnings.
func buildLibrary(extension *tags.Extension, options library.Options) (*builtLibrary, diagnostic.List, error) {
	built, found, err := library.Build(extension, options)
	responses, unreadable := options.Property.Responses(extension.Tree)
	found.Add(unreadable...)
	if err := cmp.Or(err, asError(found)); err != nil {
		return nil, nil, err
	}
	script, err := Compile(libraryName, built.Script, built.Origin)
	if err != nil {
		return nil, nil, err
	}
	settings := options.Property.Root.Get("extensions").Get(extension.Manifest.Name).Get("settings")
	return &builtLibrary{
		Library:      built,
		script:       script,
		isConfigured: settings != nil,
		responses:    responses,
		stubs:        options.Property.Stubs(),
	}, found, nil
}
