// Package schemadiff finds the settings that an Adobe Tags type's old schema accepts and its new one may refuse.
package schemadiff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"extpkg/packager/internal/upgrade"
	"extpkg/transforms/jsontree"
)

// maxSteps ends the comparison of schemas whose alternatives multiply from level to level.
const maxSteps = 200_000

type comparison struct {
	before, after document
	// known has an empty entry while a pair is being compared, which ends cycles.
	known map[string][]Change
	steps int
}

// variant is a shape of the old schema, cut down to one kind and perhaps one value.
type variant struct {
	shape
	kind  string
	value *jsontree.Value
}

// Compare returns the ways in which the new schema is narrower than the old one.
func Compare(before, after *jsontree.Value) []Change {
	c := &comparison{before: document{root: before}, after: document{root: after}}
	c.known = map[string][]Change{}
	settings := jsontree.NewObject().Set("type", jsontree.NewString("object"))
	changes := c.compare([]*jsontree.Value{before, settings}, []*jsontree.Value{after})
	if c.steps > maxSteps {
		return undecided(nil, "has too many alternatives to compare")
	}
	return changes
}

// compare finds what meets all nodes of before, but not all of after.
func (c *comparison) compare(before, after []*jsontree.Value) []Change {
	var key strings.Builder
	for _, node := range slices.Concat(before, []*jsontree.Value{nil}, after) {
		fmt.Fprintf(&key, "%p", node)
	}
	// Nodes made for this comparison have no place, and their addresses may be used again.
	lasting := !slices.ContainsFunc(before, func(node *jsontree.Value) bool { return node != nil && node.End == 0 })
	if !lasting {
		return c.compareAfresh(before, after)
	}
	if changes, ok := c.known[key.String()]; ok {
		return changes
	}
	c.known[key.String()] = nil
	changes := c.compareAfresh(before, after)
	c.known[key.String()] = changes
	return changes
}

func (c *comparison) compareAfresh(before, after []*jsontree.Value) []Change {
	if len(before) > 0 && len(after) > 0 && c.sameNodes(before, after) {
		return nil
	}
	olds, oldComplete := c.before.shapes(before)
	news, newComplete := c.after.shapes(after)
	if !oldComplete || !newComplete {
		return undecided(cmp.Or(after...), "has too many alternatives to compare")
	}
	var changes []Change
	var lostKinds, lostValues []string
	for _, old := range variants(olds) {
		ofKind := slices.DeleteFunc(slices.Clone(news), func(s shape) bool { return !s.allows(old.kind) })
		found := c.cover(old, ofKind, news)
		wasListed := old.value != nil && old.first("enum", "const") != nil
		refusesValue := old.value != nil && len(found) > 0 && found[0].path == "" && found[0].Breaks()
		switch {
		case len(ofKind) == 0 && !wasListed:
			lostKinds = append(lostKinds, old.kind)
		case len(ofKind) == 0 || refusesValue:
			lostValues = append(lostValues, old.value.JSON(""))
		default:
			changes = append(changes, found...)
		}
	}
	whole := slices.Concat(news...)
	if len(lostKinds) > 0 {
		changes = append(changes, narrowed(cmp.Or(whole.first("type"), cmp.Or(after...)),
			"may no longer be %s", describeKinds(lostKinds))...)
	}
	if len(lostValues) > 0 {
		slices.Sort(lostValues)
		changes = append(changes, narrowed(cmp.Or(whole.first("enum", "const"), cmp.Or(after...)),
			"may no longer be %s", strings.Join(slices.Compact(lostValues), " or "))...)
	}
	return distinct(changes)
}

// sameNodes reports whether the old schema demands each new node, to the letter.
func (c *comparison) sameNodes(before, after []*jsontree.Value) bool {
	if len(before) < len(after) {
		return false
	}
	return slices.EqualFunc(before[:len(after)], after, func(was, is *jsontree.Value) bool {
		return c.before.meaning(was) == c.after.meaning(is)
	})
}

func describeKinds(lost []string) string {
	names := map[string]string{
		"string": "a string", "integer": "an integer", "fraction": "a fraction", "boolean": "a boolean",
		"object": "an object", "array": "an array", "null": "null",
	}
	var words []string
	for _, kind := range kinds() {
		if slices.Contains(lost, kind) {
			words = append(words, names[kind])
		}
	}
	return strings.Replace(strings.Join(words, " or "), "an integer or a fraction", "a number", 1)
}

func variants(shapes []shape) []variant {
	var all []variant
	for _, s := range shapes {
		values, listed := s.values()
		if !listed {
			values = []*jsontree.Value{jsontree.NewBool(false), jsontree.NewBool(true), {Kind: jsontree.Null}}
			for _, kind := range []string{"string", "integer", "fraction", "object", "array"} {
				if s.allows(kind) {
					all = append(all, variant{shape: s, kind: kind})
				}
			}
		}
		for _, value := range values {
			if kind := kindOf(value); s.allows(kind) {
				all = append(all, variant{shape: s, kind: kind, value: value})
			}
		}
	}
	return all
}

// cover compares an old variant with the candidate that takes the most of it.
func (c *comparison) cover(old variant, candidates, all []shape) []Change {
	var outcomes [][]Change
	for _, candidate := range candidates {
		c.steps++
		if c.steps > maxSteps {
			return nil
		}
		changes := c.compareShape(old, candidate, all)
		if len(changes) == 0 {
			return nil
		}
		outcomes = append(outcomes, changes)
	}
	if len(outcomes) == 0 {
		return nil
	}
	best := slices.MinFunc(outcomes, func(a, b []Change) int { return cmp.Compare(distance(a), distance(b)) })
	if len(outcomes) == 1 || !slices.ContainsFunc(best, Change.Breaks) {
		return best
	}
	if parts := c.splitByField(old, best); len(parts) > 1 {
		var changes []Change
		for _, part := range parts {
			changes = append(changes, c.cover(part, candidates, all)...)
		}
		return changes
	}
	if old.value != nil || slices.ContainsFunc(best, func(b Change) bool { return escapesAll(b, outcomes) }) {
		return best
	}
	return undecided(best[0].At, "is now spread over several alternatives")
}

// distance ranks candidates. Another branch of a union differs above all in listed values and required fields.
func distance(changes []Change) int {
	total := 0
	for _, c := range changes {
		switch {
		case !c.Breaks():
			total++
		case strings.Count(c.path, ".") == 1 && (c.Code == upgrade.CodeFieldRequired || c.At.Is(jsontree.Array)):
			total += 300
		default:
			total += 100
		}
	}
	return total
}

// escapesAll reports whether a value that this change refuses can fail every candidate: each has the same change,
// or one in another field. Otherwise the candidates may share out the old values among them.
func escapesAll(change Change, outcomes [][]Change) bool {
	for _, changes := range outcomes {
		fails := func(c Change) bool { return c.Breaks() && (c.path != change.path || c.text == change.text) }
		if !slices.ContainsFunc(changes, fails) {
			return false
		}
	}
	return change.Breaks()
}

func (c *comparison) compareShape(old variant, now shape, all []shape) []Change {
	if values, listed := now.values(); listed && (old.value == nil || !contains(values, old.value)) {
		if old.kind == "integer" && old.value == nil && listsEveryInteger(old, values) {
			return nil
		}
		return narrowed(now.first("enum", "const"), "is now limited to %s", jsontree.NewArray(values...).JSON(""))
	}
	if old.value != nil {
		old.shape = slices.Concat(old.shape, shape{exactly(old.value)})
	}
	changes := compareLimits(old, now)
	switch old.kind {
	case "object":
		changes = append(changes, c.compareFields(old, now, all)...)
	case "array":
		changes = append(changes, c.compareItems(old, now)...)
	}
	return append(changes, c.compareOpaque(old, now)...)
}
