package jsonschema

import (
	"maps"
	"slices"

	"extpkg/packager/diagnostic"
	"extpkg/transforms/jsontree"
)

// builder compiles a keyword. It returns nil for one that asks nothing of a value.
type builder func(argument) check

// keyword is one that the drafts from first to last have.
type keyword struct {
	build       builder
	first, last draft
}

// keywords is filled by init, since builders compile subschemas and so refer back to it.
var keywords map[string]keyword

func init() {
	since := func(first draft, build builder) keyword { return keyword{build, first, draft2020} }
	keywords = map[string]keyword{
		"id":               {note(jsontree.String), draft4, draft4},
		"title":            since(draft4, note(jsontree.String)),
		"description":      since(draft4, note(jsontree.String)),
		"$id":              since(draft6, note(jsontree.String)),
		"examples":         since(draft6, note(jsontree.Array)),
		"$comment":         since(draft7, note(jsontree.String)),
		"contentEncoding":  since(draft7, note(jsontree.String)),
		"contentMediaType": since(draft7, note(jsontree.String)),
		"readOnly":         since(draft7, note(jsontree.Bool)),
		"writeOnly":        since(draft7, note(jsontree.Bool)),

		"definitions":   since(draft4, definitions),
		"$defs":         since(draft2019, definitions),
		"$ref":          since(draft4, staticReference),
		"$recursiveRef": {dynamicReference, draft2019, draft2019},
		"$dynamicRef":   since(draft2020, dynamicReference),

		"allOf": since(draft4, allOf),
		"anyOf": since(draft4, alternatives(false)),
		"oneOf": since(draft4, alternatives(true)),
		"not":   since(draft4, not),
		"if":    since(draft7, conditional),
		"then":  since(draft7, schemaForSibling),
		"else":  since(draft7, schemaForSibling),

		"type":             since(draft4, typeOf),
		"enum":             since(draft4, enum),
		"const":            since(draft6, constant),
		"minimum":          since(draft4, bound(atLeast, above, "exclusiveMinimum")),
		"maximum":          since(draft4, bound(atMost, below, "exclusiveMaximum")),
		"exclusiveMinimum": since(draft4, exclusiveBound(above, "minimum")),
		"exclusiveMaximum": since(draft4, exclusiveBound(below, "maximum")),
		"multipleOf":       since(draft4, multipleOf),
		"minLength":        since(draft4, size(jsontree.String, atLeast)),
		"maxLength":        since(draft4, size(jsontree.String, atMost)),
		"pattern":          since(draft4, pattern),
		"format":           since(draft4, format),

		"minItems":         since(draft4, size(jsontree.Array, atLeast)),
		"maxItems":         since(draft4, size(jsontree.Array, atMost)),
		"uniqueItems":      since(draft4, uniqueItems),
		"items":            since(draft4, items),
		"additionalItems":  {additionalItems, draft4, draft2019},
		"prefixItems":      since(draft2020, prefixItems),
		"contains":         since(draft6, contains),
		"minContains":      since(draft2019, countForSibling),
		"maxContains":      since(draft2019, countForSibling),
		"unevaluatedItems": since(draft2019, unevaluatedItems),

		"minProperties":         since(draft4, size(jsontree.Object, atLeast)),
		"maxProperties":         since(draft4, size(jsontree.Object, atMost)),
		"required":              since(draft4, required),
		"properties":            since(draft4, properties),
		"patternProperties":     since(draft4, patternProperties),
		"additionalProperties":  since(draft4, additionalProperties),
		"dependencies":          since(draft4, dependencies),
		"dependentRequired":     since(draft2019, dependencies),
		"dependentSchemas":      since(draft2019, dependencies),
		"propertyNames":         since(draft6, propertyNames),
		"unevaluatedProperties": since(draft2019, unevaluatedProperties),
	}
}

// meantBy returns the keyword that an unknown key of a schema is likely a slip for, or "".
// Schemas may have keys of their own, so short ones pass, and so do slips that cost no check.
func meantBy(unknown string, schema *jsontree.Value) string {
	if len(unknown) < len("type") {
		return ""
	}
	meant := diagnostic.Nearest(unknown, slices.Sorted(maps.Keys(keywords)))
	harmless := []string{"title", "description", "examples", "$comment", "readOnly", "writeOnly", "$defs",
		"then", "else"}
	if slices.Contains(harmless, meant) || schema.Get(meant) != nil {
		return ""
	}
	return meant
}

func note(kind jsontree.Kind) builder {
	return func(a argument) check {
		a.is(kind)
		return nil
	}
}

func definitions(a argument) check {
	a.schemasByName()
	return nil
}

func schemaForSibling(a argument) check {
	a.schema()
	return nil
}

func countForSibling(a argument) check {
	a.count()
	return nil
}
