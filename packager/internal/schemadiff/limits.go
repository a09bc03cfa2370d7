package schemadiff

import (
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"extpkg/packager/internal/jsonschema"
	"extpkg/transforms/jsontree"
)

func number(value *jsontree.Value) (float64, bool) {
	if !value.Is(jsontree.Number) {
		return 0, false
	}
	n, err := strconv.ParseFloat(value.Text, 64)
	return n, err == nil
}

func isWhole(n float64) bool { return n == math.Trunc(n) }

// exactly returns limits that say as much of one value as limits can.
func exactly(value *jsontree.Value) *jsontree.Value {
	node := jsontree.NewObject()
	size := jsontree.NewInt(utf8.RuneCountInString(value.Str()) + len(value.Items) + len(value.Members))
	for _, unit := range []string{"Length", "Items", "Properties"} {
		node.Set("min"+unit, size).Set("max"+unit, size)
	}
	fields, required := jsontree.NewObject(), jsontree.NewArray()
	for _, member := range value.Members {
		fields.Set(member.Key, jsontree.NewObject().Set("const", member.Value))
		required.Items = append(required.Items, jsontree.NewString(member.Key))
	}
	return node.Set("minimum", value).Set("maximum", value).Set("multipleOf", value).Set("required", required).
		Set("properties", fields).Set("additionalProperties", jsontree.NewBool(false)).
		Set("items", jsontree.NewObject().Set("enum", jsontree.NewArray(value.Items...)))
}

// bound is the tightest limit on one side. An upper one is negated, so that greater always means tighter.
type bound struct {
	value     float64
	exclusive bool
	at        *jsontree.Value
}

func (b bound) tighter(than bound) bool {
	return b.value > than.value || b.value == than.value && b.exclusive && !than.exclusive
}

// side names the keywords of one limit.
type side struct {
	keyword, exclusive string
	sign               float64
}

var (
	lowest  = side{keyword: "minimum", exclusive: "exclusiveMinimum", sign: 1}
	highest = side{keyword: "maximum", exclusive: "exclusiveMaximum", sign: -1}
)

// fewest and most are the sides of a count. Its unit is Length, Items or Properties.
func fewest(unit string) side { return side{keyword: "min" + unit, sign: 1} }
func most(unit string) side   { return side{keyword: "max" + unit, sign: -1} }

func (s shape) bound(limit side, kind string) bound {
	tightest := bound{value: math.Inf(-1)}
	if limit.exclusive == "" && limit.sign > 0 {
		tightest.value = 0 // no count is lower
	}
	consider := func(at *jsontree.Value, exclusive bool) {
		n, ok := number(at)
		b := bound{value: n * limit.sign, exclusive: exclusive, at: at}
		if kind == "integer" {
			b.exclusive = false
			if exclusive && isWhole(n) {
				b.value++
			}
			b.value = math.Ceil(b.value)
		}
		if ok && b.tighter(tightest) {
			tightest = b
		}
	}
	for _, node := range s {
		// Draft-04 has a flag where later drafts have a number.
		consider(node.Get(limit.keyword), node.Get(limit.exclusive).True())
		consider(node.Get(limit.exclusive), true)
	}
	return tightest
}

func listsEveryInteger(old variant, values []*jsontree.Value) bool {
	low, high := old.bound(lowest, old.kind).value, -old.bound(highest, old.kind).value
	if high-low >= float64(len(values)) {
		return false
	}
	for step := range int(high-low) + 1 {
		if !contains(values, jsontree.NewInt(int(low)+step)) {
			return false
		}
	}
	return true
}

func compareLimits(old variant, now shape) []Change {
	counted := func(unit string) []side { return []side{fewest(unit), most(unit)} }
	var sides []side
	var changes []Change
	switch old.kind {
	case "integer", "fraction":
		sides, changes = []side{lowest, highest}, compareMultiples(old, now)
	case "string":
		sides, changes = counted("Length"), comparePatterns(old, now)
	case "array":
		sides = counted("Items")
	case "object":
		sides = counted("Properties")
	}
	for _, limit := range sides {
		was, is := old.bound(limit, old.kind), now.bound(limit, old.kind)
		if limit.keyword == "minProperties" {
			was.value = max(was.value, float64(len(old.required())))
		}
		switch {
		case !is.tighter(was):
		case was.at == nil:
			changes = append(changes, narrowed(is.at, "has a new %s of %s", limit.keyword, is.at.Text)...)
		case was.at.Text == is.at.Text:
			changes = append(changes, narrowed(is.at, "may no longer equal its %s of %s", limit.keyword, is.at.Text)...)
		default:
			changes = append(changes,
				narrowed(is.at, "has its %s narrowed from %s to %s", limit.keyword, was.at.Text, is.at.Text)...)
		}
	}
	return changes
}

func compareMultiples(old variant, now shape) []Change {
	steps := old.all("multipleOf")
	if old.kind == "integer" {
		steps = append(steps, jsontree.NewInt(1))
	}
	var changes []Change
	for _, at := range now.all("multipleOf") {
		divisor, _ := number(at)
		divides := func(step *jsontree.Value) bool {
			n, _ := number(step)
			return math.Abs(n/divisor-math.Round(n/divisor)) < 1e-9
		}
		if divisor > 0 && !slices.ContainsFunc(steps, divides) {
			changes = append(changes, narrowed(at, "must now be a multiple of %s", at.Text)...)
		}
	}
	return changes
}

func comparePatterns(old variant, now shape) []Change {
	var changes []Change
	for _, at := range now.all("pattern") {
		refuses := func(text string) bool { return !jsonschema.MatchesPattern(at.Str(), text) }
		refusedSample := func(text string) bool {
			return old.first("format", "not") == nil && old.takesString(text) && refuses(text)
		}
		samples := []string{"a", "A", "0", "a b", "%a%", "-", "é", "", "Some text, 1.5 (of 2) & more!"}
		switch {
		case contains(old.all("pattern"), at):
		case old.value != nil:
			if refuses(old.value.Text) {
				changes = append(changes, narrowed(at, "must now match the pattern %q", at.Str())...)
			}
		case slices.ContainsFunc(samples, refusedSample):
			changes = append(changes, narrowed(at, "must now match the pattern %q, which refuses %q",
				at.Str(), samples[slices.IndexFunc(samples, refusedSample)])...)
		default:
			changes = append(changes, undecided(at, "must now match the pattern %q", at.Str())...)
		}
	}
	return changes
}

func (v variant) takesString(text string) bool {
	length := float64(utf8.RuneCountInString(text))
	shortest, longest := v.bound(fewest("Length"), v.kind).value, -v.bound(most("Length"), v.kind).value
	if length < shortest || length > longest {
		return false
	}
	for _, pattern := range v.all("pattern") {
		if !jsonschema.MatchesPattern(pattern.Str(), text) {
			return false
		}
	}
	return true
}
