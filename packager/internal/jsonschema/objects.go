package jsonschema

import (
	"maps"
	"slices"

	"extpkg/packager/diagnostic"
	"extpkg/transforms/jsontree"
)

func required(a argument) check { return requires(a.names(), "") }

func requires(names []string, reason string) check {
	return func(t *trial) {
		missing := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return t.value.Get(name) != nil })
		if t.value.Is(jsontree.Object) && len(missing) > 0 {
			t.reject("is missing %s%s", quoted(missing), reason)
		}
	}
}

func properties(a argument) check {
	schemas := a.schemasByName()
	return func(t *trial) {
		for _, member := range t.value.Members {
			if schema := schemas[member.Key]; schema != nil {
				t.descend(schema, t.member(member))
			}
		}
	}
}

type patterned struct {
	matches func(string) bool
	schema  *node
}

func (a argument) schemasByPattern() (all []patterned) {
	for _, member := range a.value.Fields() {
		entry := a.at(a.member(member))
		all = append(all, patterned{entry.pattern(member.Key), entry.schema()})
	}
	return all
}

func patternProperties(a argument) check {
	a.is(jsontree.Object)
	patterns := a.schemasByPattern()
	return func(t *trial) {
		for _, member := range t.value.Members {
			for _, p := range patterns {
				if p.matches(member.Key) {
					t.descend(p.schema, t.member(member))
				}
			}
		}
	}
}

func additionalProperties(a argument) check {
	listed := map[string]bool{}
	for _, member := range a.sibling("properties").value.Fields() {
		listed[member.Key] = true
	}
	patterns := a.sibling("patternProperties").schemasByPattern()
	return otherMembers(a.schemaOrFlag(), listed, func(_ *trial, member jsontree.Member) bool {
		return listed[member.Key] || slices.ContainsFunc(patterns, func(p patterned) bool {
			return p.matches(member.Key)
		})
	})
}

func unevaluatedProperties(a argument) check {
	return otherMembers(a.schema(), nil, func(t *trial, member jsontree.Member) bool {
		return t.evaluated[member.Value]
	})
}

// otherMembers checks the members that no other keyword sees to. Those that are ruled out make one fault.
func otherMembers(schema *node, listed map[string]bool, isSeenTo func(*trial, jsontree.Member) bool) check {
	return func(t *trial) {
		var unknown []string
		for _, member := range t.value.Members {
			switch {
			case isSeenTo(t, member):
			case schema.value.Is(jsontree.Bool) && !schema.value.True():
				unknown = append(unknown, member.Key)
			default:
				t.descend(schema, t.member(member))
			}
		}
		if len(unknown) == 0 {
			return
		}
		advice := diagnostic.Suggest(unknown[0], slices.Sorted(maps.Keys(listed)))
		if advice != "" {
			advice = "; " + advice
		}
		t.reject("has %s, which the schema does not allow%s", quoted(unknown), advice)
	}
}

func dependencies(a argument) check {
	a.is(jsontree.Object)
	checks := map[string]check{}
	for _, member := range a.value.Members {
		if entry := a.at(a.member(member)); member.Value.Is(jsontree.Array) {
			checks[member.Key] = requires(entry.names(), ", which must come with "+quoted([]string{member.Key}))
		} else {
			schema := entry.schema()
			checks[member.Key] = func(t *trial) { t.apply(schema) }
		}
	}
	return func(t *trial) {
		for _, member := range t.value.Members {
			if check := checks[member.Key]; check != nil {
				check(t)
			}
		}
	}
}

func propertyNames(a argument) check {
	schema := a.schema()
	return func(t *trial) {
		for _, member := range t.value.Members {
			key := &jsontree.Value{Kind: jsontree.String, Text: member.Key, Start: member.KeyStart, End: member.KeyEnd}
			at := t.member(jsontree.Member{Key: member.Key, Value: key})
			for _, found := range t.try(schema, at).faults {
				t.fail(at, "its name %s", found.message)
			}
		}
	}
}
