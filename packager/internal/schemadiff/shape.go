package schemadiff

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"extpkg/packager/internal/jsonschema"
	"extpkg/transforms/jsontree"
)

// maxShapes limits how far anyOf and oneOf are multiplied out at one place.
const maxShapes = 512

// shape is one way to meet a schema: the plain keywords of all its nodes hold together.
type shape []*jsontree.Value

// all returns the keyword's value in each node that has it.
func (s shape) all(keyword string) []*jsontree.Value {
	var values []*jsontree.Value
	for _, node := range s {
		if value := node.Get(keyword); value != nil {
			values = append(values, value)
		}
	}
	return values
}

func (s shape) first(keywords ...string) *jsontree.Value {
	for _, keyword := range keywords {
		if values := s.all(keyword); len(values) > 0 {
			return values[0]
		}
	}
	return nil
}

// kinds are JSON's types, with numbers split so that no two overlap.
func kinds() []string {
	return []string{"string", "integer", "fraction", "boolean", "object", "array", "null"}
}

func kindOf(value *jsontree.Value) string {
	if n, ok := number(value); ok && isWhole(n) {
		return "integer"
	}
	return [...]string{"null", "boolean", "fraction", "string", "array", "object"}[value.Kind]
}

func (s shape) allows(kind string) bool {
	admits := func(name *jsontree.Value) bool {
		return name.Str() == kind || name.Str() == "number" && (kind == "integer" || kind == "fraction")
	}
	for _, declared := range s.all("type") {
		if !admits(declared) && !slices.ContainsFunc(declared.List(), admits) {
			return false
		}
	}
	return true
}

// values returns what enum and const leave, and whether the shape has either.
func (s shape) values() (values []*jsontree.Value, listed bool) {
	lists := s.all("enum")
	for _, constant := range s.all("const") {
		lists = append(lists, jsontree.NewArray(constant))
	}
	if len(lists) == 0 {
		return nil, false
	}
	values = slices.Clone(lists[0].List())
	for _, list := range lists[1:] {
		values = slices.DeleteFunc(values, func(value *jsontree.Value) bool { return !contains(list.List(), value) })
	}
	return values, true
}

func contains(values []*jsontree.Value, wanted *jsontree.Value) bool {
	return slices.ContainsFunc(values, func(value *jsontree.Value) bool {
		if a, ok := number(value); ok {
			b, ok := number(wanted)
			return ok && a == b
		}
		if value.Is(jsontree.Array) || value.Is(jsontree.Object) {
			return canonical(value) == canonical(wanted)
		}
		return value.Kind == wanted.Kind && value.Text == wanted.Text
	})
}

// canonical is JSON with sorted keys.
func canonical(value *jsontree.Value) string {
	text, _ := json.Marshal(value.Plain()) // parsed JSON always marshals
	return string(text)
}

// document is a whole schema, in which references are looked up.
type document struct{ root *jsontree.Value }

// target returns what a reference names, or nil if that is not in the document.
func (d document) target(reference string) *jsontree.Value {
	url, fragment, _ := strings.Cut(reference, "#")
	own := strings.TrimSuffix(d.root.Get("$id").Str()+d.root.Get("id").Str(), "#")
	if url != "" && url != own {
		return nil
	}
	return jsonschema.LocalTarget(d.root, "#"+fragment)
}

// meaning is a text that two values share only if they, and all they refer to, are the same.
func (d document) meaning(value *jsontree.Value) string {
	targets := map[string]string{}
	var visit func(*jsontree.Value)
	visit = func(node *jsontree.Value) {
		if reference := node.Get("$ref").Str(); reference != "" && targets[reference] == "" {
			targets[reference] = canonical(d.target(reference))
			visit(d.target(reference))
		}
		for _, member := range node.Fields() {
			visit(member.Value)
		}
		for _, item := range node.List() {
			visit(item)
		}
	}
	visit(value)
	text := []string{canonical(value)}
	for _, reference := range slices.Sorted(maps.Keys(targets)) {
		text = append(text, targets[reference])
	}
	return strings.Join(text, "\n")
}

// shapes multiplies out $ref, allOf, anyOf and oneOf. It fails past maxShapes.
func (d document) shapes(nodes []*jsontree.Value) ([]shape, bool) {
	// Until draft 2019-09, keywords beside a $ref count for nothing.
	siblingsCount := strings.Contains(d.root.Get("$schema").Str(), "/draft/20")
	var shapes []shape
	branches := 0
	var grow func(s shape, seen, pending []*jsontree.Value) bool
	grow = func(s shape, seen, pending []*jsontree.Value) bool {
		for len(pending) > 0 {
			node := pending[0]
			pending = pending[1:]
			if node.Is(jsontree.Bool) && !node.True() {
				return true
			}
			// An array stands for the branches of an anyOf or a oneOf.
			if node.Is(jsontree.Array) {
				for _, branch := range node.Items {
					rest := append([]*jsontree.Value{branch}, pending...)
					branches++
					if branches > maxShapes || !grow(slices.Clone(s), slices.Clone(seen), rest) {
						return false
					}
				}
				return true
			}
			if !node.Is(jsontree.Object) || slices.Contains(seen, node) {
				continue
			}
			seen = append(seen, node)
			if reference := node.Get("$ref"); reference.Is(jsontree.String) {
				if target := d.target(reference.Text); target != nil {
					pending = append(slices.Clip(pending), target)
				} else {
					s = append(s, jsontree.NewObject().Set(foreignReference, reference))
				}
				if !siblingsCount {
					continue
				}
			}
			s = append(s, node)
			pending = slices.Concat(pending, node.Get("allOf").List(),
				[]*jsontree.Value{node.Get("anyOf"), node.Get("oneOf")})
		}
		shapes = append(shapes, s)
		return true
	}
	complete := grow(nil, nil, nodes)
	return shapes, complete
}

// foreignReference is the keyword under which a shape keeps a $ref that cannot be followed.
const foreignReference = "$ref to another document"
