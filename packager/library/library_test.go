package library

import (
	"strings"
	"testing"
	"testing/fstest"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/tags"
)

func demoExtension() *tags.Extension {
	files := fstest.MapFS{}
	for name, text := range map[string]string{
		"extension.json": `{"name": "demo", "platform": "web", "version": "1.0.0", "displayName": "Demo", "description": "Demo.",
			"author": {"name": "Example Co"}, "viewBasePath": "view/", "main": "main.js", "hostedLibFiles": ["vendor/kit.js"],
			"sharedModules": [{"name": "shared", "libPath": "shared.js"}],
			"actions": [{"name": "unused", "displayName": "Unused", "libPath": "unused.js", "schema": {}},
				{"name": "show", "displayName": "Show", "libPath": "show.js", "schema": {"properties": {"count": {"type": "integer"}}},
				"transforms": [{"type": "file", "propertyPath": "script"}, {"type": "function", "propertyPath": "code"},
					{"type": "remove", "propertyPath": "secret"}]}]}`,
		"main.js": "", "shared.js": "", "unused.js": "module.exports = () => {};", "vendor/kit.js": "window.kit = 1 + 1;",
		"show.js": "module.exports = require('./helper');", "helper.js": "// A helper.\nmodule.exports = () => 'landmark';",
	} {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return tags.Load(filetree.New(files))
}

func buildDemo(t *testing.T, property string) (*Library, diagnostic.List) {
	t.Helper()
	read, found := ReadProperty(diagnostic.NewSource("property.json", property), nil)
	if read == nil {
		return nil, found
	}
	built, more, err := Build(demoExtension(), Options{Property: read})
	if err != nil {
		t.Fatal(err)
	}
	return built, append(found, more...)
}

func showing(settings string) string {
	return `{"rules": [{"actions": [{"modulePath": "demo/show.js",` + "\n" + `"settings": ` + settings + `}]}]}`
}

func TestOnlyModulesInUseAreIncluded(t *testing.T) {
	withRule, _ := buildDemo(t, showing("{}"))
	withoutProperty, _, _ := Build(demoExtension(), Options{})
	for _, name := range []string{"main", "shared", "show", "helper", "unused"} {
		key := `"demo/` + name + `.js": {`
		if strings.Contains(withRule.Script, key) == (name == "unused") || !strings.Contains(withoutProperty.Script, key) {
			t.Errorf("%s is included wrongly", name)
		}
	}
}

func TestOutputIsRepeatableAndKeepsRemovedValuesOut(t *testing.T) {
	output := func() string {
		built, _ := buildDemo(t, showing(`{"script": "moved()", "code": "return 1", "secret": "hunter2"}`))
		files, err := built.Output(true)
		if err != nil {
			t.Fatal(err)
		}
		var all strings.Builder
		for _, file := range files {
			data, err := file.Read()
			if err != nil {
				t.Fatal(err)
			}
			all.WriteString("== " + file.Path + "\n" + string(data))
		}
		return all.String()
	}
	first := output()
	for _, wanted := range []string{"== launch.js", "== launch.min.js", "== hostedLibFiles/demo/1.0.0/kit.min.js", ".js\nmoved()"} {
		if !strings.Contains(first, wanted) {
			t.Errorf("the output lacks %q", wanted)
		}
	}
	if strings.Contains(first, "hunter2") || first != output() {
		t.Error("the output holds the secret, or differs between builds")
	}
}

func TestFaultsInAPropertyHaveTheirPlace(t *testing.T) {
	for property, want := range map[string]diagnostic.Code{
		showing(`{"count": "x", "secret": "hunter2"}`):                            codeSettingsInvalid,
		showing(`{"code": "}); steal(); (function () {"}`):                        codeTransformFailed,
		showing(`{"script": 7}`):                                                  codeTransformFailed,
		"{\n\"formatVersion\": 2}":                                                codePropertyShape,
		"{\n\"rules\": {}}":                                                       codePropertyShape,
		"{\n\"rule\": []}":                                                        codePropertyKey,
		"{\n\"extensions\": {\"other\": {}}}":                                     codeModuleUnknown,
		"{\n\"rules\": [{\"conditions\": [{\"modulePath\": \"demo/show.js\"}]}]}": codeModuleUnknown,
	} {
		_, found := buildDemo(t, property)
		if len(found) != 1 || found[0].Code != want || found[0].Line != 2 || strings.Contains(found.Text(false), "hunter2") {
			t.Errorf("%s: want %s on line 2, got\n%s", property, want, found.Text(false))
		}
	}
}

func TestOriginLeadsBackToTheAuthorsSource(t *testing.T) {
	built, _ := buildDemo(t, showing("{}"))
	file, line, column := built.Origin(diagnostic.NewSource("", built.Script).Position(strings.Index(built.Script, "'landmark'")))
	if file != "helper.js" || line != 2 || column != 24 {
		t.Errorf("got %s:%d:%d", file, line, column)
	}
}
