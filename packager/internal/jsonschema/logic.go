package jsonschema

import (
	"cmp"
	"slices"
	"strings"
)

func allOf(a argument) check {
	schemas := a.schemas()
	return func(t *trial) {
		for _, schema := range schemas {
			t.apply(schema)
		}
	}
}

// alternatives builds anyOf and oneOf. If none fits, the faults are those of the one that came nearest.
func alternatives(onlyOne bool) builder {
	return func(a argument) check {
		schemas := a.schemas()
		return func(t *trial) {
			var failed []*trial
			var fitting []int
			for i, schema := range schemas {
				if tried := t.try(schema, t.place); tried.passed() {
					fitting = append(fitting, i+1)
					t.adopt(tried)
				} else {
					failed = append(failed, tried)
				}
			}
			if len(fitting) == 0 {
				nearest := slices.MinFunc(failed, byDistance)
				t.adopt(&trial{faults: withEveryChoice(nearest.faults, failed), evaluated: nearest.evaluated})
			} else if onlyOne && len(fitting) > 1 {
				t.reject("fits alternatives %d and %d of oneOf, but must fit just one", fitting[0], fitting[1])
			}
		}
	}
}

// byDistance prefers an alternative whose listed values are met, as a union's tag is.
// Then come fewer faults, and then deeper ones.
func byDistance(a, b *trial) int {
	unlisted := func(t *trial) int {
		return len(slices.DeleteFunc(slices.Clone(t.faults), func(f fault) bool { return f.choices == "" }))
	}
	return cmp.Or(unlisted(a)-unlisted(b), len(a.faults)-len(b.faults), b.faults[0].depth-a.faults[0].depth)
}

// withEveryChoice widens a fault about listed values to those of all alternatives.
func withEveryChoice(nearest faults, all []*trial) faults {
	widened := slices.Clone(nearest)
	for i, own := range nearest {
		if own.choices == "" {
			continue
		}
		var choices []string
		for _, alternative := range all {
			for _, other := range alternative.faults {
				if other.value == own.value && other.choices != "" {
					choices = append(choices, strings.Split(other.choices, "\n")...)
				}
			}
		}
		slices.Sort(choices)
		widened[i] = notAmong(own.place, slices.Compact(choices))
	}
	return widened
}

func not(a argument) check {
	schema := a.schema()
	return func(t *trial) {
		if t.try(schema, t.place).passed() {
			t.reject(`fits what the schema rules out with "not"`)
		}
	}
}

func conditional(a argument) check {
	condition, then, otherwise := a.schema(), a.sibling("then").schema(), a.sibling("else").schema()
	return func(t *trial) {
		if tried := t.try(condition, t.place); tried.passed() {
			t.adopt(tried)
			t.apply(then)
		} else {
			t.apply(otherwise)
		}
	}
}
