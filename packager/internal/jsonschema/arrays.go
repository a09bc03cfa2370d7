package jsonschema

import (
	"math"

	"extpkg/packager/diagnostic"
	"extpkg/transforms/jsontree"
)

func uniqueItems(a argument) check {
	if !a.is(jsontree.Bool) || !a.value.True() {
		return nil
	}
	return func(t *trial) {
		if first, second := firstRepeat(t.value.Items); second > 0 {
			t.reject("items %d and %d are the same, but all must differ", first, second)
		}
	}
}

func items(a argument) check {
	switch {
	case a.draft() == draft2020:
		return itemsFrom(len(a.sibling("prefixItems").value.List()), a.schema())
	case a.value.Is(jsontree.Array):
		return prefixItems(a)
	}
	return itemsFrom(0, a.schema())
}

func prefixItems(a argument) check {
	schemas := a.schemas()
	return func(t *trial) {
		for i := range min(len(schemas), len(t.value.Items)) {
			t.descend(schemas[i], t.item(i))
		}
	}
}

func additionalItems(a argument) check {
	schema := a.schemaOrFlag()
	if listed := a.sibling("items").value; listed.Is(jsontree.Array) {
		return itemsFrom(len(listed.Items), schema)
	}
	return nil
}

func itemsFrom(first int, schema *node) check {
	return func(t *trial) {
		for i := first; i < len(t.value.Items); i++ {
			t.descend(schema, t.item(i))
		}
	}
}

func unevaluatedItems(a argument) check {
	schema := a.schema()
	return func(t *trial) {
		for i, item := range t.value.Items {
			if !t.evaluated[item] {
				t.descend(schema, t.item(i))
			}
		}
	}
}

func contains(a argument) check {
	limit := func(keyword string, otherwise int) int {
		if given := a.sibling(keyword); given.value != nil && a.draft() >= draft2019 {
			return given.count()
		}
		return otherwise
	}
	schema, least, most := a.schema(), limit("minContains", 1), limit("maxContains", math.MaxInt)
	return func(t *trial) {
		fitting := 0
		for i, item := range t.value.Items {
			if t.try(schema, t.item(i)).passed() {
				if fitting++; a.draft() == draft2020 {
					t.noteEvaluated(item)
				}
			}
		}
		const complaint = `has %s of the kind that "contains" describes, but must have %s %d`
		if t.value.Is(jsontree.Array) && fitting < least {
			t.reject(complaint, diagnostic.Plural(fitting, "item"), atLeast.inWords, least)
		} else if fitting > most {
			t.reject(complaint, diagnostic.Plural(fitting, "item"), atMost.inWords, most)
		}
	}
}
