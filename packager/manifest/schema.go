package manifest

import (
	"extpkg/packager/internal/jsonschema"
	"extpkg/transforms/jsontree"
)

// Violation is one way in which settings break their schema.
type Violation struct {
	// Path is like "items[0].code", and empty for the settings as a whole.
	Path string
	// Message begins with the path.
	Message string
	// Start and End are the value's byte offsets.
	Start, End int
}

// Validate checks settings against the type's schema.
func (t *Type) Validate(settings *jsontree.Value) (found []Violation) {
	if t.validator == nil {
		return nil
	}
	for _, fault := range t.validator.Validate(settings) {
		found = append(found, Violation(fault))
	}
	return found
}

// compileSchema reports a schema that does not compile. That is a warning,
// since Adobe's packager does not look inside schemas.
func (c *checker) compileSchema(t *Type) *jsonschema.Schema {
	if !t.Schema.Is(jsontree.Object) {
		return nil
	}
	compiled, faults := jsonschema.Compile(t.Schema)
	for _, fault := range faults {
		c.found.Add(c.source.Warning(codeSchemaInvalid, fault.Start, fault.End,
			"the schema of %s is not valid: %s", t.ID(), fault.Message).
			WithHint(`settings are not checked until the schema is mended; without "$schema" it is read as draft-04`))
	}
	if compiled != nil {
		for _, slip := range compiled.Slips {
			c.found.Add(c.source.Warning(codeSchemaKeyword, slip.KeyStart, slip.KeyEnd,
				"%q is not a schema keyword, so it checks nothing", slip.Key).WithHint(didYouMean(slip.Meant)))
		}
	}
	return compiled
}
