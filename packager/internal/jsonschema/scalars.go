package jsonschema

import (
	"slices"
	"strings"
	"unicode/utf8"

	"extpkg/packager/diagnostic"
	"extpkg/transforms/jsontree"
)

// typeNames are in the order of jsontree's kinds.
var typeNames = []string{"null", "boolean", "number", "string", "array", "object", "integer"}

func typeOf(a argument) check {
	var names []string
	if !a.value.Is(jsontree.Array) {
		names = append(names, a.oneOf(typeNames))
	} else if len(a.set()) == 0 {
		a.reject("must not be empty")
	}
	for i := range a.value.Items {
		names = append(names, a.at(a.item(i)).oneOf(typeNames))
	}
	return func(t *trial) {
		kind := kindOf(t.value)
		if !slices.Contains(names, typeNames[kind]) && (!isWhole(t.value) || !slices.Contains(names, "integer")) {
			t.reject("is %s, but its type must be %s", kind, strings.Join(names, " or "))
		}
	}
}

func enum(a argument) check {
	if a.draft() < draft2019 {
		a.set()
	} else {
		a.is(jsontree.Array)
	}
	return among(a.value.Items)
}

func constant(a argument) check { return among([]*jsontree.Value{a.value}) }

func among(choices []*jsontree.Value) check {
	identities := make([]string, len(choices))
	for i, choice := range choices {
		identities[i] = identity(choice)
	}
	return func(t *trial) {
		if !slices.Contains(identities, identity(t.value)) {
			t.faults = append(t.faults, notAmong(t.place, identities))
		}
	}
}

func notAmong(at place, identities []string) fault {
	message := "must be one of " + strings.Join(identities, ", ")
	if len(identities) == 1 {
		message = "must be " + identities[0]
	}
	return fault{at, message, strings.Join(identities, "\n")}
}

type comparison struct {
	inWords string
	holds   func(n, limit float64) bool
}

var (
	atLeast = comparison{"at least", func(n, limit float64) bool { return n >= limit }}
	atMost  = comparison{"at most", func(n, limit float64) bool { return n <= limit }}
	above   = comparison{"above", func(n, limit float64) bool { return n > limit }}
	below   = comparison{"below", func(n, limit float64) bool { return n < limit }}
)

func (c comparison) with(a argument) check {
	limit := a.number()
	return func(t *trial) {
		if t.value.Is(jsontree.Number) && !c.holds(numberOf(t.value), limit) {
			t.reject("must be %s %s", c.inWords, a.value.Text)
		}
	}
}

// bound builds minimum and maximum, which in draft-04 a flag beside them makes exclusive.
func bound(inclusive, exclusive comparison, flag string) builder {
	return func(a argument) check {
		if a.draft() == draft4 && a.sibling(flag).value.True() {
			return exclusive.with(a)
		}
		return inclusive.with(a)
	}
}

func exclusiveBound(exclusive comparison, flagged string) builder {
	return func(a argument) check {
		if a.draft() > draft4 {
			return exclusive.with(a)
		}
		if a.is(jsontree.Bool) && a.sibling(flagged).value == nil {
			a.reject("needs %q beside it", flagged)
		}
		return nil
	}
}

func multipleOf(a argument) check {
	step := a.number()
	if a.value.Is(jsontree.Number) && step <= 0 {
		a.reject("must be above 0")
	}
	return func(t *trial) {
		if t.value.Is(jsontree.Number) && !isMultiple(numberOf(t.value), step) {
			t.reject("must be a multiple of %s", a.value.Text)
		}
	}
}

// size builds the keywords that bound the length of a string, an array or an object.
func size(kind jsontree.Kind, c comparison) builder {
	return func(a argument) check {
		limit := a.count()
		return func(t *trial) {
			length, unit := utf8.RuneCountInString(t.value.Text), "character"
			switch kind {
			case jsontree.Array:
				length, unit = len(t.value.Items), "item"
			case jsontree.Object:
				length, unit = len(t.value.Members), "key"
			default:
			}
			if kindOf(t.value) == kind && !c.holds(float64(length), float64(limit)) {
				t.reject("has %s, but must have %s %d", diagnostic.Plural(length, unit), c.inWords, limit)
			}
		}
	}
}

func pattern(a argument) check {
	if !a.is(jsontree.String) {
		return nil
	}
	return textCheck(a.pattern(a.value.Text), "does not match the schema's pattern %q", a.value.Text)
}

// format is only a note from 2019 on, and so is a format that is not known.
func format(a argument) check {
	if isInFormat := formatTest(a.value.Text); a.is(jsontree.String) && isInFormat != nil && a.draft() < draft2019 {
		return textCheck(isInFormat, "is not in the format %q", a.value.Text)
	}
	return nil
}

func textCheck(accepts func(string) bool, complaint, subject string) check {
	return func(t *trial) {
		if kindOf(t.value) == jsontree.String && !accepts(t.value.Text) {
			t.reject(complaint, subject)
		}
	}
}
