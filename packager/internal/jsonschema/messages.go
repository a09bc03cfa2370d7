package jsonschema

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	library "github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"

	"extpkg/packager/diagnostic"
)

const notAllowed = "is not allowed by the schema"

// describe completes a sentence about a value. It never quotes the value, which may be a secret.
func describe(cause library.ErrorKind) string {
	switch cause := cause.(type) {
	case *kind.Type:
		return "must be " + DescribeTypes(cause.Want) + ", not " + DescribeTypes([]string{cause.Got})
	case *kind.Enum:
		if len(cause.Want) == 0 {
			return notAllowed
		}
		return mustBeOneOf(choices(cause.Want...))
	case *kind.Const:
		return mustBeOneOf(choices(cause.Want))
	case *kind.Pattern:
		return "must match the pattern " + cause.Want
	case *kind.Format:
		return fmt.Sprintf("must be in the format %q", cause.Want)
	case *kind.MinLength:
		return mustHaveAtLeast(cause.Want, "character")
	case *kind.MaxLength:
		return mustHaveAtMost(cause.Want, "character")
	case *kind.MinItems:
		return mustHaveAtLeast(cause.Want, "item")
	case *kind.MaxItems:
		return mustHaveAtMost(cause.Want, "item")
	case *kind.MinProperties:
		return mustHaveAtLeast(cause.Want, "key")
	case *kind.MaxProperties:
		return mustHaveAtMost(cause.Want, "key")
	case *kind.Minimum:
		return "must be at least " + formatNumber(cause.Want)
	case *kind.Maximum:
		return "must be at most " + formatNumber(cause.Want)
	case *kind.ExclusiveMinimum:
		return "must be greater than " + formatNumber(cause.Want)
	case *kind.ExclusiveMaximum:
		return "must be less than " + formatNumber(cause.Want)
	case *kind.MultipleOf:
		return "must be a multiple of " + formatNumber(cause.Want)
	case *kind.UniqueItems:
		return fmt.Sprintf("must not repeat an item, but [%d] and [%d] are equal",
			cause.Duplicates[0], cause.Duplicates[1])
	case *kind.AdditionalItems:
		return "has " + diagnostic.Plural(cause.Count, "item") + " more than the schema allows"
	case *kind.Contains:
		return `must have an item that matches "contains"`
	case *kind.MinContains:
		return "must have at least " + diagnostic.Plural(cause.Want, "item") + ` matching "contains"`
	case *kind.MaxContains:
		return "must have at most " + diagnostic.Plural(cause.Want, "item") + ` matching "contains"`
	case *kind.OneOf:
		return fmt.Sprintf("matches both oneOf[%d] and oneOf[%d], but must match exactly one",
			cause.Subschemas[0], cause.Subschemas[1])
	case *kind.Not:
		return `must not match the schema under "not"`
	case *kind.RefCycle:
		return "cannot be checked: the schema's references form a loop"
	default:
		return notAllowed
	}
}

// DescribeTypes writes the names of JSON Schema's types for a message: "a string or null".
func DescribeTypes(names []string) string {
	words := make([]string, len(names))
	for i, name := range names {
		switch name {
		case "null":
			words[i] = name
		case "array", "integer", "object":
			words[i] = "an " + name
		default:
			words[i] = "a " + name
		}
	}
	return strings.Join(words, " or ")
}

// JSON writes a value in the form that Plain gives, for a message.
func JSON(value any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // it came from JSON
	return strings.TrimSpace(text.String())
}

func choices(values ...any) []string {
	var texts []string
	for _, value := range values {
		texts = append(texts, JSON(value))
	}
	return texts
}

// mustBeOneOf returns "" for no choices.
func mustBeOneOf(choices []string) string {
	switch len(choices) {
	case 0:
		return ""
	case 1:
		return "must be " + choices[0]
	default:
		return "must be one of " + strings.Join(choices, ", ")
	}
}

func mustHaveAtLeast(count int, unit string) string {
	if count == 1 {
		return "must not be empty"
	}
	return "must have at least " + diagnostic.Plural(count, unit)
}

func mustHaveAtMost(count int, unit string) string {
	return "must have at most " + diagnostic.Plural(count, unit)
}

func formatNumber(number *big.Rat) string {
	approximation, _ := number.Float64()
	return JSON(approximation)
}
