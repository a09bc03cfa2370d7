package library

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
	"extpkg/transforms"
	"extpkg/transforms/jsontree"
)

const (
	defaultRuleOrder   = 50
	defaultWebTimeout  = 2000
	defaultEdgeTimeout = 30_000
	// fixedDate keeps a library's bytes a function of its input.
	fixedDate = "2024-01-01T00:00:00Z"
)

func ruleKinds() []manifest.Kind {
	return []manifest.Kind{manifest.Events, manifest.Conditions, manifest.Actions}
}

func makeID(prefix, seed string) string {
	digest := sha256.Sum256([]byte(seed))
	return fmt.Sprintf("%s%x", prefix, digest[:16])
}

// withDefaults returns a shallow copy of an object, with the defaults that it lacks.
func withDefaults(object, defaults *jsontree.Value) *jsontree.Value {
	merged := &jsontree.Value{Kind: jsontree.Object, Members: slices.Clone(object.Fields())}
	for _, member := range defaults.Members {
		if given := merged.Get(member.Key); given == nil || given.Kind == jsontree.Null {
			merged.Set(member.Key, member.Value)
		}
	}
	return merged
}

func mustParse(text string) *jsontree.Value {
	value, err := jsontree.Parse(text)
	if err != nil {
		panic(err) // only literals of this package come here
	}
	return value
}

// container shapes the property as Adobe's builder does. Extensions come last, when their use is known.
func (b *builder) container() *jsontree.Value {
	root := b.Property.Root
	property := withDefaults(root.Get("property"),
		mustParse(`{"name": "Sandbox property", "id": "`+makeID("PR", "")+`"}`))
	property.Set("settings", withDefaults(property.Get("settings"),
		mustParse(`{"domains": ["example.com"], "undefinedVarsReturnEmpty": false,
			"ruleComponentSequencingEnabled": false}`)))
	buildInfo := withDefaults(root.Get("buildInfo"),
		mustParse(`{"buildDate": "`+fixedDate+`", "turbineBuildDate": "`+fixedDate+`", "turbineVersion": "28.1.0"}`))
	buildInfo.Delete("minified")
	buildInfo.Delete("environment")
	environment := withDefaults(root.Get("environment"),
		mustParse(`{"id": "`+makeID("EN", "")+`", "stage": "development"}`))
	company := withDefaults(root.Get("company"),
		mustParse(`{"orgId": "000000000000000000000000@AdobeOrg", "dynamicCdnEnabled": false}`))

	elements := jsontree.NewObject()
	for _, element := range root.Get("dataElements").Fields() {
		context := transforms.Context{Name: element.Key, OriginID: makeID("DE", element.Key)}
		elements.Members = append(elements.Members,
			jsontree.Member{Key: element.Key, Value: b.component(manifest.DataElements, element.Value, context)})
	}
	rules := jsontree.NewArray()
	for i, rule := range root.Get("rules").List() {
		rules.Items = append(rules.Items, b.rule(rule, i))
	}
	return jsontree.NewObject().
		Set("buildInfo", buildInfo).
		Set("environment", environment).
		Set("dataElements", elements).
		Set("extensions", b.extensions()).
		Set("company", company).
		Set("property", property).
		Set("rules", rules)
}

func (b *builder) rule(given *jsontree.Value, index int) *jsontree.Value {
	name := cmp.Or(given.Get("name").Str(), fmt.Sprintf("Rule %d", index+1))
	id := cmp.Or(given.Get("id").Str(), makeID("RL", fmt.Sprint(index, name)))
	rule := jsontree.NewObject().Set("id", jsontree.NewString(id)).Set("name", jsontree.NewString(name))
	duringLoad := slices.ContainsFunc(given.Get("events").List(), firesDuringLoad)
	for _, kind := range ruleKinds() {
		components := jsontree.NewArray()
		for i, component := range given.Get(string(kind)).List() {
			context := transforms.Context{
				Name: component.Get("name").Str(), InlineCustomCode: duringLoad,
				OriginID: cmp.Or(component.Get("id").Str(), makeID("RC", fmt.Sprint(id, kind, i))),
			}
			components.Items = append(components.Items, b.component(kind, component, context))
		}
		rule.Set(string(kind), components)
	}
	return rule
}

// firesDuringLoad tells the events for whose rules Adobe's builder keeps custom code in the library.
func firesDuringLoad(event *jsontree.Value) bool {
	file := path.Base(event.Get("modulePath").Str())
	return file == "libraryLoaded.js" || file == "pageBottom.js" || file == "pageTop.js"
}

func (b *builder) component(kind manifest.Kind, given *jsontree.Value, context transforms.Context) *jsontree.Value {
	defaults := jsontree.NewObject()
	switch {
	case kind == manifest.Events:
		defaults.Set("ruleOrder", jsontree.NewInt(defaultRuleOrder))
	case b.isEdge() && kind != manifest.DataElements:
		defaults.Set("timeout", jsontree.NewInt(defaultEdgeTimeout))
	case kind == manifest.Conditions, given.Get("delayNext").True():
		defaults.Set("timeout", jsontree.NewInt(defaultWebTimeout))
	}
	settings := orEmpty(given.Get("settings"), given)
	if t := b.use(kind, given); t != nil {
		context.Name = cmp.Or(context.Name, t.DisplayName)
		settings = b.settings(t, settings, context)
	}
	return withDefaults(given, defaults).Set("settings", settings)
}

func (b *builder) settings(t *manifest.Type, given *jsontree.Value, context transforms.Context) *jsontree.Value {
	if b.Property.Transformed {
		return retransform(t, given)
	}
	context.FileURL = b.BaseURL + filesFolder
	result, found := emitSettings(t, b.Property.Source, given, context)
	b.found.Add(found...)
	b.addFiles(result.Files)
	return result.Settings
}

// use returns the type that a component names, and marks its module as needed.
func (b *builder) use(kind manifest.Kind, component *jsontree.Value) *manifest.Type {
	at := cmp.Or(component.Get("modulePath"), component)
	name, libPath, _ := strings.Cut(at.Str(), "/")
	owner := b.find(name)
	if owner != nil && owner.types[kind][libPath] != nil {
		owner.used = append(owner.used, libPath)
		return owner.types[kind][libPath]
	}
	if owner != nil && b.Property.Transformed && owner.hasModule(libPath) {
		owner.used = append(owner.used, libPath)
		return nil
	}
	b.reportUnknownModule(kind, at, owner)
	return nil
}

// reportUnknownModule takes the extension that the path names, or nil if there is none.
func (b *builder) reportUnknownModule(kind manifest.Kind, at *jsontree.Value, owner *member) {
	found := b.Property.finding(b.severity(), codeModuleUnknown, at,
		"modulePath %q is not among the %s of any extension", at.Str(), kind)
	if owner == nil {
		name, _, _ := strings.Cut(at.Str(), "/")
		found = found.WithHint(fmt.Sprintf(
			"if %q is another extension, install it in node_modules or pass its folder with --with", name))
	}
	var candidates []string
	for _, known := range b.members {
		for candidate := range known.types[kind] {
			candidates = append(candidates, known.Manifest.Name+"/"+candidate)
		}
	}
	slices.Sort(candidates)
	b.found.Add(found.WithHint(diagnostic.Suggest(at.Str(), candidates)))
}

// severity is that of an unknown name. Adobe's sandbox runs a container.js in spite of one.
func (b *builder) severity() diagnostic.Severity {
	if b.Property.Transformed {
		return diagnostic.Warning
	}
	return diagnostic.Error
}
