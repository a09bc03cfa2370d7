// Package jsonschema checks the settings of an Adobe Tags extension against their JSON Schema.
// santhosh-tekuri/jsonschema decides what is valid. This package adds places, messages, limits and
// ECMAScript patterns, and keeps it from fetching anything.
package jsonschema

import (
	"errors"
	"sync"

	library "github.com/santhosh-tekuri/jsonschema/v6"

	"extpkg/transforms/jsontree"
)

// Node is a compiled schema or subschema. It has only the keywords that count in its draft.
type Node = library.Schema

// Schema is a compiled schema. It is safe for concurrent use.
type Schema struct {
	source *jsontree.Value
	// nodes has the root first, then every subschema that a value can meet.
	nodes []*Node

	validating sync.Mutex
	stepsLeft  int
}

// The library tries a subschema anew each time that it meets it, so references can make its work exponential.
// One validation may take baseSteps, and stepsPerValue more for each value in the settings.
const (
	baseSteps     = 100_000
	stepsPerValue = 100
)

var errTooManySteps = errors.New("too many steps")

// Root returns the compiled schema as a whole.
func (s *Schema) Root() *Node { return s.nodes[0] }

// Nodes returns the root and every subschema that a value can meet.
func (s *Schema) Nodes() []*Node { return s.nodes }

// Source returns the JSON that a node was compiled from, or nil for a schema on another server.
func (s *Schema) Source(node *Node) *jsontree.Value { return locate(s.source, node.Location) }

// Validate returns the ways in which settings break the schema, in the order of their text.
func (s *Schema) Validate(settings *jsontree.Value) []Violation {
	if settings == nil {
		settings = &jsontree.Value{}
	}
	err := s.validate(s.Root(), Plain(settings))
	if err == nil {
		return nil
	}
	e := explainer{subject: "settings", value: settings, schema: s.source}
	return e.explain(err)
}

// Accepts reports whether a node accepts a value in the form that Plain gives.
func (s *Schema) Accepts(node *Node, value any) bool { return s.validate(node, value) == nil }

func (s *Schema) validate(node *Node, value any) error {
	s.validating.Lock()
	defer s.validating.Unlock()
	s.stepsLeft = baseSteps + stepsPerValue*countValues(value)
	err := node.Validate(value)
	if s.stepsLeft < 0 {
		return errTooManySteps
	}
	return err
}

// countSteps makes a node fail once the steps are used up. A format is the only hook that the library
// calls before it goes into subschemas.
func (s *Schema) countSteps(node *Node) {
	own := node.Format
	node.Format = &library.Format{Validate: func(value any) error {
		s.stepsLeft--
		if s.stepsLeft < 0 {
			return errTooManySteps
		}
		if own == nil {
			return nil
		}
		return own.Validate(value)
	}}
	if own != nil {
		node.Format.Name = own.Name
	}
}
