package jsonschema

import "extpkg/transforms/jsontree"

// builder compiles a keyword. It returns nil for one that asks nothing of a value.
type builder func(argument) check

// builderOf returns nil for a keyword that the draft does not have.
func builderOf(keyword string, version draft) builder {
	build, first, last := lookUp(keyword)
	if version < first || version > last {
		return nil
	}
	return build
}

func lookUp(keyword string) (build builder, first, last draft) {
	since := func(first draft, build builder) (builder, draft, draft) { return build, first, draft2020 }
	switch keyword {
	case "id":
		return note(jsontree.String), draft4, draft4
	case "title", "description":
		return since(draft4, note(jsontree.String))
	case "$id":
		return since(draft6, note(jsontree.String))
	case "examples":
		return since(draft6, note(jsontree.Array))
	case "$comment", "contentEncoding", "contentMediaType":
		return since(draft7, note(jsontree.String))
	case "readOnly", "writeOnly":
		return since(draft7, note(jsontree.Bool))
	case "definitions":
		return since(draft4, definitions)
	case "$defs":
		return since(draft2019, definitions)

	case "$ref":
		return since(draft4, staticReference)
	case "$recursiveRef":
		return dynamicReference, draft2019, draft2019
	case "$dynamicRef":
		return since(draft2020, dynamicReference)

	case "allOf":
		return since(draft4, allOf)
	case "anyOf":
		return since(draft4, alternatives(false))
	case "oneOf":
		return since(draft4, alternatives(true))
	case "not":
		return since(draft4, not)
	case "if":
		return since(draft7, conditional)
	case "then", "else":
		return since(draft7, readBySibling)

	case "type":
		return since(draft4, typeOf)
	case "enum":
		return since(draft4, enum)
	case "const":
		return since(draft6, constant)
	case "minimum":
		return since(draft4, bound(atLeast, above, "exclusiveMinimum"))
	case "maximum":
		return since(draft4, bound(atMost, below, "exclusiveMaximum"))
	case "exclusiveMinimum":
		return since(draft4, exclusiveBound(above, "minimum"))
	case "exclusiveMaximum":
		return since(draft4, exclusiveBound(below, "maximum"))
	case "multipleOf":
		return since(draft4, multipleOf)
	case "minLength":
		return since(draft4, size(jsontree.String, atLeast))
	case "maxLength":
		return since(draft4, size(jsontree.String, atMost))
	case "pattern":
		return since(draft4, pattern)
	case "format":
		return since(draft4, format)

	case "minItems":
		return since(draft4, size(jsontree.Array, atLeast))
	case "maxItems":
		return since(draft4, size(jsontree.Array, atMost))
	case "uniqueItems":
		return since(draft4, uniqueItems)
	case "items":
		return since(draft4, items)
	case "additionalItems":
		return additionalItems, draft4, draft2019
	case "prefixItems":
		return since(draft2020, prefixItems)
	case "contains":
		return since(draft6, contains)
	case "minContains", "maxContains":
		return since(draft2019, func(a argument) check { a.count(); return nil })
	case "unevaluatedItems":
		return since(draft2019, unevaluatedItems)

	case "minProperties":
		return since(draft4, size(jsontree.Object, atLeast))
	case "maxProperties":
		return since(draft4, size(jsontree.Object, atMost))
	case "required":
		return since(draft4, required)
	case "properties":
		return since(draft4, properties)
	case "patternProperties":
		return since(draft4, patternProperties)
	case "additionalProperties":
		return since(draft4, additionalProperties)
	case "dependencies":
		return since(draft4, dependencies)
	case "dependentRequired", "dependentSchemas":
		return since(draft2019, dependencies)
	case "propertyNames":
		return since(draft6, propertyNames)
	case "unevaluatedProperties":
		return since(draft2019, unevaluatedProperties)
	}
	return nil, 0, 0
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

func readBySibling(a argument) check {
	a.schema()
	return nil
}
