package jsonschema

import (
	"maps"

	"extpkg/transforms/jsontree"
)

// maxDepth keeps a long chain of references far from the end of Go's stack.
const maxDepth = 10_000

// run is one validation.
type run struct {
	// tried remembers each answer, or nested alternatives would take exponential time. It is nil while under way.
	tried  map[attempt]*trial
	scopes map[scope]*scope
}

type attempt struct {
	schema *node
	value  *jsontree.Value
	scope  *scope
}

// scope lists the resources with dynamic anchors that a trial has come through, innermost first.
type scope struct {
	resource *resource
	outer    *scope
}

// trial is one value held against one schema.
type trial struct {
	*run
	place
	faults
	scope   *scope
	nesting int
	// evaluated holds the items and members that a keyword has seen to.
	evaluated map[*jsontree.Value]bool
}

func (t *trial) reject(format string, args ...any) { t.fail(t.place, format, args...) }

func (t *trial) passed() bool { return len(t.faults) == 0 }

// try holds a value against a schema, and leaves this trial as it is. The answer must not be changed.
func (t *trial) try(schema *node, at place) *trial {
	inner := &trial{run: t.run, place: at, scope: t.enter(schema.resource), nesting: t.nesting + 1}
	key := attempt{schema, at.value, inner.scope}
	known, begun := t.tried[key]
	switch {
	case known != nil:
		return known
	case begun || inner.nesting > maxDepth:
		inner.reject("cannot be checked, for the schema's references go round without end")
		return inner
	}
	t.tried[key] = nil
	for _, check := range schema.checks {
		check(inner)
	}
	inner.faults, t.tried[key] = inner.distinct(), inner
	return inner
}

func (t *trial) enter(r *resource) *scope {
	if len(r.dynamic) == 0 {
		return t.scope
	}
	for s := t.scope; s != nil; s = s.outer {
		if s.resource == r {
			return t.scope
		}
	}
	entered := scope{r, t.scope}
	if t.scopes[entered] == nil {
		t.scopes[entered] = &entered
	}
	return t.scopes[entered]
}

// apply adds a further schema for the same value. nil asks nothing.
func (t *trial) apply(schema *node) {
	if schema != nil {
		t.adopt(t.try(schema, t.place))
	}
}

func (t *trial) adopt(other *trial) {
	t.faults = append(t.faults, other.faults...)
	if t.evaluated == nil {
		t.evaluated = maps.Clone(other.evaluated)
	} else {
		maps.Copy(t.evaluated, other.evaluated)
	}
}

// descend holds an item or a member against its schema.
func (t *trial) descend(schema *node, child place) {
	t.faults = append(t.faults, t.try(schema, child).faults...)
	t.noteEvaluated(child.value)
}

func (t *trial) noteEvaluated(child *jsontree.Value) {
	if t.evaluated == nil {
		t.evaluated = map[*jsontree.Value]bool{}
	}
	t.evaluated[child] = true
}
