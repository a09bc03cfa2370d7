package jsonschema

import (
	"math"
	"slices"

	"extpkg/transforms/jsontree"
)

// argument is the value of a keyword. Its methods read it in the shape that the keyword takes, and report another.
type argument struct {
	compiler *compiler
	owner    *node
	place
}

func (a argument) draft() draft { return a.owner.resource.draft }

func (a argument) at(other place) argument { return argument{a.compiler, a.owner, other} }

func (a argument) sibling(keyword string) argument { return a.at(a.owner.get(keyword)) }

func (a argument) reject(format string, args ...any) { a.compiler.fail(a.place, format, args...) }

func (a argument) is(kind jsontree.Kind) bool {
	if !a.value.Is(kind) {
		a.reject("must be %s, not %s", kind, a.value.Kind)
	}
	return a.value.Is(kind)
}

func (a argument) number() float64 {
	a.is(jsontree.Number)
	return numberOf(a.value)
}

func (a argument) count() int {
	if a.is(jsontree.Number) && (!isWhole(a.value) || numberOf(a.value) < 0) {
		a.reject("must be a whole number, zero or more")
	}
	return int(min(numberOf(a.value), math.MaxInt32))
}

// set reads an array without repeats, which draft-04 does not let be empty.
func (a argument) set() []*jsontree.Value {
	if a.is(jsontree.Array) && len(a.value.Items) == 0 && a.draft() == draft4 {
		a.reject("must not be empty")
	}
	if first, second := firstRepeat(a.value.Items); second > 0 {
		a.reject("items %d and %d are the same", first, second)
	}
	return a.value.Items
}

func (a argument) names() (names []string) {
	for i, item := range a.set() {
		a.at(a.item(i)).is(jsontree.String)
		names = append(names, item.Text)
	}
	return names
}

// schema returns nil for a keyword that is absent.
func (a argument) schema() *node {
	if a.value == nil {
		return nil
	}
	if a.value.Is(jsontree.Bool) && a.draft() == draft4 {
		a.reject(notASchema, jsontree.Bool)
	}
	return a.schemaOrFlag()
}

// schemaOrFlag takes true and false in draft-04 too.
func (a argument) schemaOrFlag() *node {
	compiled := a.compiler.compile(a.place, a.owner.resource)
	a.owner.applied = append(a.owner.applied, compiled)
	return compiled
}

func (a argument) schemas() (all []*node) {
	if a.is(jsontree.Array) && len(a.value.Items) == 0 {
		a.reject("must not be empty")
	}
	for i := range a.value.Items {
		all = append(all, a.at(a.item(i)).schema())
	}
	return all
}

func (a argument) schemasByName() map[string]*node {
	a.is(jsontree.Object)
	all := make(map[string]*node, len(a.value.Members))
	for _, member := range a.value.Members {
		all[member.Key] = a.at(a.member(member)).schema()
	}
	return all
}

// pattern compiles one, and reports it at this argument if it is none.
func (a argument) pattern(source string) func(string) bool {
	matches, err := CompilePattern(source)
	if err != nil {
		a.reject("is not an ECMAScript pattern: %v", err)
	}
	return matches
}

// oneOf reads a string that must be among the choices.
func (a argument) oneOf(choices []string) string {
	if a.is(jsontree.String) && !slices.Contains(choices, a.value.Text) {
		a.reject("%q is not among %s", a.value.Text, quoted(choices))
	}
	return a.value.Text
}
