package jsonschema

import (
	"encoding/json"
	"math/rand/v2"
	"testing"

	referee "github.com/santhosh-tekuri/jsonschema/v6"
)

// generator makes small schemas and values from so few parts that they often meet.
type generator struct{ *rand.Rand }

func (g generator) pick(choices ...any) any { return choices[g.IntN(len(choices))] }

func (g generator) list(length int, item func() any) any {
	items := make([]any, length)
	for i := range items {
		items[i] = item()
	}
	return items
}

func (g generator) object(member func() any) any {
	members := map[string]any{}
	for range g.IntN(4) {
		members[g.name().(string)] = member()
	}
	return members
}

func (g generator) name() any { return g.pick("a", "b", "ab") }

func (g generator) value(depth int) any {
	inner := func() any { return g.value(depth - 1) }
	switch choice := g.IntN(4); {
	case depth > 0 && choice == 0:
		return g.list(g.IntN(4), inner)
	case depth > 0 && choice == 1:
		return g.object(inner)
	}
	return g.pick(nil, true, false, 0, 1, 2, -3, 1.5, "", "a", "ab", "2024-01-02")
}

func (g generator) schema(depth int) any {
	if g.IntN(15) == 0 {
		return g.pick(true, false)
	}
	inner := func() any { return g.schema(depth - 1) }
	typeName := func() any { return typeNames[g.IntN(len(typeNames))] }
	kinds := []struct {
		keywords []any
		argument func() any
	}{
		{[]any{"type"}, func() any { return g.pick(typeName(), g.list(2, typeName)) }},
		{[]any{"enum"}, func() any { return g.list(1+g.IntN(2), func() any { return g.value(1) }) }},
		{[]any{"const"}, func() any { return g.value(1) }},
		{[]any{"minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "minLength", "maxLength", "minItems",
			"maxItems", "minProperties", "maxProperties", "minContains", "maxContains"}, func() any { return g.IntN(3) }},
		{[]any{"uniqueItems", "exclusiveMinimum"}, func() any { return g.pick(true, false) }},
		{[]any{"pattern", "format"}, func() any { return g.pick("^a", "b$", "date") }},
		{[]any{"required"}, func() any { return g.list(1+g.IntN(2), g.name) }},
		{[]any{"dependencies", "dependentRequired"}, func() any { return g.object(func() any { return g.list(1, g.name) }) }},
		{[]any{"type", "required", "minimum", "maxItems", "not", "title", "properties"}, func() any { return g.value(1) }},
		{[]any{"not", "if", "then", "else", "items", "contains", "propertyNames"}, inner},
		{[]any{"additionalItems", "additionalProperties", "unevaluatedItems", "unevaluatedProperties"},
			func() any { return g.pick(false, inner()) }},
		{[]any{"allOf", "anyOf", "oneOf", "items", "prefixItems"}, func() any { return g.list(1+g.IntN(3), inner) }},
		{[]any{"properties", "patternProperties", "dependencies", "definitions"}, func() any { return g.object(inner) }},
		{[]any{"items", "additionalProperties"}, func() any { return map[string]any{"$ref": "#", "maxItems": 1} }},
	}
	if depth == 0 {
		kinds = kinds[:8]
	}
	made := map[string]any{}
	for range 1 + g.IntN(3) {
		kind := kinds[g.IntN(len(kinds))]
		made[g.pick(kind.keywords...).(string)] = kind.argument()
	}
	return made
}

func TestVerdictsEqualTheReferees(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	text := func(value any) string {
		data, _ := json.Marshal(value)
		return string(data)
	}
	verdicts := map[bool]int{}
	for i := range 3000 {
		generated, isObject := g.schema(2).(map[string]any)
		if !isObject {
			continue
		}
		generated["$schema"] = "http://json-schema.org/" + draftNames[i%len(draftNames)] + "/schema"
		source := parse(t, text(generated))
		compiler := referee.NewCompiler()
		if err := compiler.AddResource("pkg:///schema", source.Plain()); err != nil {
			t.Fatal(err)
		}
		theirs, err := compiler.Compile("pkg:///schema")
		ours, found := Compile(source)
		if (ours == nil) != (err != nil) {
			t.Fatalf("%s\n   ours: %v\nreferee: %v", text(generated), found, err)
		}
		for try := 0; ours != nil && try < 20; try++ {
			value := parse(t, text(g.value(2)))
			found, err := ours.Validate(value), theirs.Validate(value.Plain())
			if verdicts[err == nil]++; (len(found) == 0) != (err == nil) {
				t.Fatalf("%s on %s\n   ours: %v\nreferee: %v", text(generated), value.JSON(""), found, err)
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 1000 {
		t.Errorf("the samples are too one-sided: %v", verdicts)
	}
}
