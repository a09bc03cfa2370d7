package jsonschema

import "cmp"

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
			var nearest *trial
			var fitting []int
			for i, schema := range schemas {
				tried := t.try(schema, t.place)
				if tried.passed() {
					fitting = append(fitting, i+1)
					t.adopt(tried)
				} else if nearest == nil || isNearer(tried.faults, nearest.faults) {
					nearest = tried
				}
			}
			if len(fitting) == 0 {
				t.adopt(nearest)
			} else if onlyOne && len(fitting) > 1 {
				t.reject("fits alternatives %d and %d of oneOf, but must fit just one", fitting[0], fitting[1])
			}
		}
	}
}

// isNearer prefers fewer faults, and then deeper ones.
func isNearer(a, b faults) bool { return cmp.Or(len(a)-len(b), b[0].depth-a[0].depth) < 0 }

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
