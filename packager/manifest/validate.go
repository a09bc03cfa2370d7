package manifest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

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
func (t *Type) Validate(settings *jsontree.Value) []Violation {
	if t.validator == nil {
		return nil
	}
	return violations(settings, t.validator.schema.Validate(settings.Plain()))
}

func violations(root *jsontree.Value, err error) []Violation {
	top, ok := errors.AsType[*jsonschema.ValidationError](err)
	if !ok {
		return nil
	}
	var found []Violation
	for _, cause := range leaves(top) {
		node, path := root, ""
		for _, step := range cause.InstanceLocation {
			if node.Is(jsontree.Array) {
				path += "[" + step + "]"
			} else {
				path += "." + step
			}
			node = child(node, step)
		}
		path, node = strings.TrimPrefix(path, "."), cmp.Or(node, root, &jsontree.Value{})
		found = append(found, Violation{path, cmp.Or(path, "top level") + ": " + describe(cause.ErrorKind), node.Start, node.End})
	}
	slices.SortFunc(found, func(a, b Violation) int { return cmp.Or(a.Start-b.Start, cmp.Compare(a.Message, b.Message)) })
	return slices.Compact(found)
}

// leaves returns the root causes. Of alternatives it takes the one that came nearest.
func leaves(fault *jsonschema.ValidationError) []*jsonschema.ValidationError {
	if len(fault.Causes) == 0 {
		return []*jsonschema.ValidationError{fault}
	}
	var found []*jsonschema.ValidationError
	for _, cause := range fault.Causes {
		below := leaves(cause)
		switch fault.ErrorKind.(type) {
		case *kind.AnyOf, *kind.OneOf:
			if found == nil || cmp.Or(len(below)-len(found), len(found[0].InstanceLocation)-len(below[0].InstanceLocation)) < 0 {
				found = below
			}
		default:
			found = append(found, below...)
		}
	}
	return found
}

// describe leaves a string's value out, since it may be a secret that a transform removes.
func describe(fault jsonschema.ErrorKind) string {
	switch fault := fault.(type) {
	case *kind.Pattern:
		return fmt.Sprintf("does not match the schema's pattern %q", fault.Want)
	case *kind.Format:
		if fault.Want != "regex" {
			return fmt.Sprintf("is not in the format %q", fault.Want)
		}
	case *kind.AdditionalProperties:
		slices.Sort(fault.Properties)
	}
	return fault.LocalizedString(message.NewPrinter(language.English))
}
