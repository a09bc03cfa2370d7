package jsonschema

import (
	"slices"

	"extpkg/packager/diagnostic"
	"extpkg/transforms/jsontree"
)

// Typo is a key that checks nothing, but is nearly a keyword.
type Typo struct {
	jsontree.Member
	Meant string
}

// checkingKeywords are those, of any draft, whose loss to a typo would let wrong settings pass.
var checkingKeywords = []string{
	"$dynamicRef", "$id", "$recursiveRef", "$ref", "additionalItems", "additionalProperties", "allOf", "anyOf", "const",
	"contains", "contentEncoding", "contentMediaType", "definitions", "dependencies", "dependentRequired",
	"dependentSchemas", "enum", "exclusiveMaximum", "exclusiveMinimum", "format", "id", "if", "items", "maxContains",
	"maxItems", "maxLength", "maxProperties", "maximum", "minContains", "minItems", "minLength", "minProperties",
	"minimum", "multipleOf", "not", "oneOf", "pattern", "patternProperties", "prefixItems", "properties",
	"propertyNames", "required", "type", "unevaluatedItems", "unevaluatedProperties", "uniqueItems",
}

var allKeywords = slices.Concat(checkingKeywords, []string{
	"$comment", "$defs", "$schema", "default", "description", "else", "examples", "readOnly", "then", "title",
	"writeOnly",
})

// Typos returns the keys that are likely typos of keywords. Schemas may have keys of their own, so short ones pass.
func (s *Schema) Typos() []Typo {
	var typos []Typo
	for _, node := range s.nodes {
		source := s.Source(node)
		for _, member := range source.Fields() {
			if len(member.Key) < len("type") || slices.Contains(allKeywords, member.Key) {
				continue
			}
			meant := diagnostic.Nearest(member.Key, allKeywords)
			if slices.Contains(checkingKeywords, meant) && source.Get(meant) == nil {
				typos = append(typos, Typo{Member: member, Meant: meant})
			}
		}
	}
	return typos
}
