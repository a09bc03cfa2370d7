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
	nodes          []*Node
	refersToRemote bool

	validating            sync.Mutex
	stepsTaken, stepLimit int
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

// Source returns the JSON that a node was compiled from, or nil for a schema on another server.
func (s *Schema) Source(node *Node) *jsontree.Value { return locate(s.source, node.Location) }

// RefersToRemote reports whether a value can meet a reference to another server.
func (s *Schema) RefersToRemote() bool { return s.refersToRemote }

// StepsTaken counts the work of all validations so far, if the schema has references that can multiply it.
func (s *Schema) StepsTaken() int {
	s.validating.Lock()
	defer s.validating.Unlock()
	return s.stepsTaken
}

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

// Refusal says why a node refuses such a value, as in "it must be a string, not null". It is "" if the node does not.
func (s *Schema) Refusal(node *Node, value any) string {
	err := s.validate(node, value)
	if err == nil {
		return ""
	}
	parsed, _ := jsontree.Parse(JSON(value)) // a value from a schema is not too deep
	e := explainer{value: parsed, schema: s.source}
	return e.explain(err)[0].Message
}

func (s *Schema) validate(node *Node, value any) error {
	s.validating.Lock()
	defer s.validating.Unlock()
	s.stepLimit = s.stepsTaken + baseSteps + stepsPerValue*countValues(value)
	err := node.Validate(value)
	if s.stepsTaken > s.stepLimit {
		return errTooManySteps
	}
	return err
}

// countSteps makes a node fail once the steps are used up. A format is the only hook that the library
// calls before it goes into subschemas.
func (s *Schema) countSteps(node *Node) {
	own := node.Format
	node.Format = &library.Format{Validate: func(value any) error {
		s.stepsTaken++
		if s.stepsTaken > s.stepLimit {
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
