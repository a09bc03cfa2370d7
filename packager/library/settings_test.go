package library

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dop251/goja"
	"pgregory.net/rapid"

	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
	"extpkg/transforms"
	"extpkg/transforms/jsontree"
)

const examples = 300

func randomObject(depth int) *rapid.Generator[*jsontree.Value] {
	text := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"__proto__", "</script>", "\u2028", "$&", "1", "a-b", "\\"}))
	return rapid.Custom(func(t *rapid.T) *jsontree.Value {
		values := []*rapid.Generator[*jsontree.Value]{
			rapid.Map(text, jsontree.NewString), rapid.Map(rapid.Int(), jsontree.NewInt), rapid.Map(rapid.Bool(), jsontree.NewBool),
			rapid.Just(&jsontree.Value{Kind: jsontree.Null}),
		}
		if depth > 0 {
			values = append(values, randomObject(depth-1), rapid.Map(rapid.SliceOfN(randomObject(depth-1), 0, 3),
				func(items []*jsontree.Value) *jsontree.Value { return jsontree.NewArray(items...) }))
		}
		object := jsontree.NewObject()
		for _, key := range rapid.SliceOfN(text, 0, 4).Draw(t, "keys") {
			object.Set(key, rapid.OneOf(values...).Draw(t, "value"))
		}
		return object
	})
}

func previewOf(t *testing.T, settings *jsontree.Value, list []transforms.Transform) transforms.Result {
	t.Helper()
	result, found := Preview(&manifest.Type{Transforms: list}, diagnostic.NewSource("settings", settings.JSON("")))
	if len(found) > 0 {
		t.Fatalf("%s\n%s", settings.JSON(""), found.Text(false))
	}
	return result
}

func TestUntransformedSettingsEvaluateToTheirInput(t *testing.T) {
	vm := goja.New()
	for seed := range examples {
		settings := randomObject(2).Example(seed)
		emitted := previewOf(t, settings, nil).Settings.JavaScript("  ")
		if err := vm.Set("saved", settings.JSON("")); err != nil {
			t.Fatal(err)
		}
		same, err := vm.RunString("JSON.stringify(" + emitted + ") === JSON.stringify(JSON.parse(saved))")
		if err != nil || !same.ToBoolean() {
			t.Fatalf("seed %d: %s was emitted as %s (%v)", seed, settings.JSON(""), emitted, err)
		}
	}
}

func TestARemovedValueIsInNoOutput(t *testing.T) {
	const secret = "hunter2"
	steps := rapid.SliceOfN(rapid.SampledFrom([]transforms.Step{{Key: "a"}, {Key: "__proto__"}, {Each: true}}), 0, 4)
	for seed := range examples {
		path := append(transforms.Path{{Key: "top"}}, steps.Example(seed)...)
		settings := jsontree.NewString(secret)
		for i := len(path) - 1; i >= 0; i-- {
			if path[i].Each {
				settings = jsontree.NewArray(settings, settings.Clone())
			} else {
				settings = randomObject(0).Example(seed+i).Set(path[i].Key, settings)
			}
		}
		removed := path[:rapid.IntRange(1, len(path)).Example(seed)]
		result := previewOf(t, settings, rapid.Permutation([]transforms.Transform{
			{Type: "remove", Path: removed}, {Type: "file", Path: path}, {Type: "function", Path: path}, {Type: "customCode", Path: path},
		}).Example(seed))
		if output := fmt.Sprint(result.Settings.JavaScript(""), result.Files, result.Done); strings.Contains(output, secret) {
			t.Fatalf("seed %d: removing %s left %s", seed, removed, output)
		}
	}
}
