package library

import (
	"testing"

	"pgregory.net/rapid"

	"extpkg/packager/diagnostic"
	"extpkg/packager/javascript"
	"extpkg/packager/manifest"
	"extpkg/transforms/jsontree"
)

func randomObject(t *rapid.T, depth int) *jsontree.Value {
	texts := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"__proto__", "\u2028", "</script><!--", "$&", `\`, "10", "2"}))
	var value func(depth int) *jsontree.Value
	value = func(depth int) *jsontree.Value {
		switch kind := rapid.IntRange(0, 5).Draw(t, "kind"); {
		case kind == 0:
			return &jsontree.Value{Kind: jsontree.Null}
		case kind == 1:
			return &jsontree.Value{Kind: jsontree.Number, Text: rapid.StringMatching(`-?(0|[1-9][0-9]{0,24})(\.[0-9]{1,4})?(e-?[0-9])?`).Draw(t, "number")}
		case kind == 2 && depth > 0:
			return randomObject(t, depth-1)
		case kind == 3 && depth > 0:
			return jsontree.NewArray(value(depth-1), value(depth-1))
		default:
			return jsontree.NewString(texts.Draw(t, "text"))
		}
	}
	object := jsontree.NewObject()
	for range rapid.IntRange(0, 4).Draw(t, "size") {
		object.Set(texts.Draw(t, "key"), value(depth))
	}
	return object
}

func TestUntransformedSettingsEvaluateToTheirInput(t *testing.T) {
	idle := demo(t).Manifest.Type(manifest.Actions, "idle")
	examples := rapid.Custom(func(t *rapid.T) string { return randomObject(t, 3).JSON("") })
	for seed := range 200 {
		input := examples.Example(seed)
		result, found := Preview(idle, diagnostic.NewSource("settings", input))
		if len(found) > 0 {
			t.Fatalf("seed %d: %v", seed, found)
		}
		want := evaluate(t, "JSON.stringify(JSON.parse("+jsontree.NewString(input).JSON("")+"))")
		plain := "JSON.stringify(" + result.Settings.JavaScript("  ") + ")"
		minified, _ := javascript.Minify(plain)
		for _, script := range []string{plain, minified} {
			if got := evaluate(t, script); got != want {
				t.Fatalf("seed %d: %s gave %s, want %s", seed, script, got, want)
			}
		}
	}
}
