// Package jsonschema checks JSON against a JSON Schema, from draft-04 to 2020-12, and says where it fails.
// docs/architecture.md says why no library does this.
package jsonschema

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"extpkg/transforms/jsontree"
)

// Fault is one way in which a value breaks a schema, or a schema its draft.
type Fault struct {
	// Path is like "items[0].code", and empty for the value as a whole.
	Path string
	// Message begins with the path. It never quotes a checked string, which may be a secret.
	Message string
	// Start and End are the value's byte offsets.
	Start, End int
}

// Schema is a compiled schema. It is safe for concurrent use.
type Schema struct {
	Slips []Slip
	root  *node
}

// Slip is a key that checks nothing, but is nearly a keyword.
type Slip struct {
	jsontree.Member
	Meant string
}

// Compile returns the schema, or its faults. Without "$schema" it is read as draft-04.
// A reference to another server is never fetched, and accepts anything.
func Compile(source *jsontree.Value) (*Schema, []Fault) {
	c := &compiler{nodes: map[*jsontree.Value]*node{}, resources: map[string]*resource{}}
	top := place{value: source}
	root := c.compile(top, c.addResource(ownAddress, top, c.draftOf(top, draft4)))
	if c.link(root); len(c.faults) > 0 {
		return nil, c.told()
	}
	return &Schema{c.slips, root}, nil
}

// Validate returns the faults of a value, in the order of its text.
func (s *Schema) Validate(value *jsontree.Value) []Fault {
	start := trial{run: &run{tried: map[attempt]*trial{}, scopes: map[scope]*scope{}}}
	return start.try(s.root, place{value: cmp.Or(value, &jsontree.Value{})}).told()
}

// place is a value and the way to it.
type place struct {
	value *jsontree.Value
	path  string
	depth int
}

func (p place) member(m jsontree.Member) place {
	return place{m.Value, p.path + "." + m.Key, p.depth + 1}
}

// get returns the place of a key; its value is nil if there is none.
func (p place) get(key string) place {
	return p.member(jsontree.Member{Key: key, Value: p.value.Get(key)})
}

func (p place) item(i int) place {
	return place{p.value.Items[i], p.path + "[" + strconv.Itoa(i) + "]", p.depth + 1}
}

type fault struct {
	place
	message string
	// choices has the values that enum or const would have taken, each on a line.
	choices string
}

type faults []fault

func (f *faults) fail(at place, format string, args ...any) {
	*f = append(*f, fault{place: at, message: fmt.Sprintf(format, args...)})
}

// distinct drops repeats, which references would multiply.
func (f faults) distinct() faults {
	if len(f) < 2 {
		return f
	}
	seen := map[fault]bool{}
	return slices.DeleteFunc(f, func(one fault) bool {
		repeated := seen[one]
		seen[one] = true
		return repeated
	})
}

func (f faults) told() (all []Fault) {
	for _, one := range f.distinct() {
		path := strings.TrimPrefix(one.path, ".")
		all = append(all, Fault{path, cmp.Or(path, "top level") + ": " + one.message, one.value.Start, one.value.End})
	}
	slices.SortFunc(all, func(a, b Fault) int { return cmp.Or(a.Start-b.Start, cmp.Compare(a.Message, b.Message)) })
	return all
}
