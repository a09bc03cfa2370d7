package compat

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
	"extpkg/transforms/jsontree"
)

// maxSteps ends the comparison of schemas whose alternatives multiply from level to level.
const maxSteps = 200_000

// change is one way in which the new schema may refuse what the old one took.
type change struct {
	code diagnostic.Code
	// path leads from the compared schemas to the value, as in ".items[].name".
	path, text string
	// at is in the new schema, and may be nil.
	at *jsontree.Value
}

func (c change) breaks() bool { return c.code != codeUndecided }

func (c change) String() string {
	if c.path == "" {
		return "the settings object " + c.text
	}
	return fmt.Sprintf("%q %s", strings.TrimPrefix(c.path, "."), c.text)
}

func narrowed(at *jsontree.Value, format string, args ...any) []change {
	return []change{{code: codeNarrowed, text: fmt.Sprintf(format, args...), at: at}}
}

func undecided(at *jsontree.Value, format string, args ...any) []change {
	return []change{{code: codeUndecided,
		text: fmt.Sprintf(format, args...) + "; pkg cannot tell whether that breaks saved settings", at: at}}
}

func below(step string, changes []change) []change {
	changes = slices.Clone(changes)
	for i := range changes {
		changes[i].path = step + changes[i].path
	}
	return changes
}

// distinct keeps the nearest of the changes that several routes to one definition lead to.
func distinct(changes []change) []change {
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(len(a.path), len(b.path)) })
	seen := map[change]bool{}
	return slices.DeleteFunc(changes, func(c change) bool {
		c.path = c.path[strings.LastIndex(c.path, ".")+1:]
		repeated := seen[c]
		seen[c] = true
		return repeated
	})
}

type comparison struct {
	before, after document
	// known has an empty entry while a pair is being compared, which ends cycles.
	known map[string][]change
	steps int
}

// variant is a shape of the old schema, cut down to one kind and perhaps one value.
type variant struct {
	shape
	kind  string
	value *jsontree.Value
}

func compareSchemas(before, after *jsontree.Value) []change {
	c := &comparison{before: document{before}, after: document{after}, known: map[string][]change{}}
	settings := jsontree.NewObject().Set("type", jsontree.NewString("object"))
	changes := c.compare([]*jsontree.Value{before, settings}, []*jsontree.Value{after})
	if c.steps > maxSteps {
		return undecided(nil, "has too many alternatives to compare")
	}
	return changes
}

// compare finds what meets all nodes of before, but not all of after.
func (c *comparison) compare(before, after []*jsontree.Value) []change {
	var key strings.Builder
	for _, node := range slices.Concat(before, []*jsontree.Value{nil}, after) {
		fmt.Fprintf(&key, "%p", node)
	}
	// Nodes made for this comparison have no place, and their addresses may be used again.
	lasting := !slices.ContainsFunc(before, func(node *jsontree.Value) bool { return node != nil && node.End == 0 })
	if changes, ok := c.known[key.String()]; ok && lasting {
		return changes
	}
	if lasting {
		c.known[key.String()] = nil
	}
	changes := c.compareAfresh(before, after)
	if lasting {
		c.known[key.String()] = changes
	}
	return changes
}

func (c *comparison) compareAfresh(before, after []*jsontree.Value) []change {
	if len(before) > 0 && len(after) > 0 && c.sameNodes(before, after) {
		return nil
	}
	olds, oldComplete := c.before.shapes(before)
	news, newComplete := c.after.shapes(after)
	if !oldComplete || !newComplete {
		return undecided(cmp.Or(after...), "has too many alternatives to compare")
	}
	var changes []change
	var lostKinds, lostValues []string
	for _, old := range variants(olds) {
		ofKind := slices.DeleteFunc(slices.Clone(news), func(s shape) bool { return !s.allows(old.kind) })
		switch found := c.cover(old, ofKind, news); {
		case len(ofKind) == 0 && (old.value == nil || old.first("enum", "const") == nil):
			lostKinds = append(lostKinds, old.kind)
		case len(ofKind) == 0 || old.value != nil && len(found) > 0 && found[0].path == "" && found[0].breaks():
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
	return len(before) >= len(after) &&
		slices.EqualFunc(before[:len(after)], after, func(was, is *jsontree.Value) bool {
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
				all = append(all, variant{s, kind, value})
			}
		}
	}
	return all
}

// cover compares an old variant with the candidate that takes the most of it.
func (c *comparison) cover(old variant, candidates, all []shape) []change {
	var outcomes [][]change
	for _, candidate := range candidates {
		if c.steps++; c.steps > maxSteps {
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
	best := slices.MinFunc(outcomes, func(a, b []change) int { return cmp.Compare(distance(a), distance(b)) })
	if len(outcomes) == 1 || !slices.ContainsFunc(best, change.breaks) {
		return best
	}
	if parts := c.splitByField(old, best); len(parts) > 1 {
		var changes []change
		for _, part := range parts {
			changes = append(changes, c.cover(part, candidates, all)...)
		}
		return changes
	}
	if old.value != nil || slices.ContainsFunc(best, func(b change) bool { return escapesAll(b, outcomes) }) {
		return best
	}
	return undecided(best[0].at, "is now spread over several alternatives")
}

// distance ranks candidates. Another branch of a union differs above all in listed values and required fields.
func distance(changes []change) int {
	total := 0
	for _, c := range changes {
		switch {
		case !c.breaks():
			total++
		case strings.Count(c.path, ".") == 1 && (c.code == codeFieldRequired || c.at.Is(jsontree.Array)):
			total += 300
		default:
			total += 100
		}
	}
	return total
}

// escapesAll reports whether a value with this fault can fail every candidate: each has the same fault, or one in
// another field. Otherwise the candidates may share out the old values among them.
func escapesAll(fault change, outcomes [][]change) bool {
	for _, changes := range outcomes {
		fails := func(c change) bool { return c.breaks() && (c.path != fault.path || c.text == fault.text) }
		if !slices.ContainsFunc(changes, fails) {
			return false
		}
	}
	return fault.breaks()
}

func (c *comparison) compareShape(old variant, now shape, all []shape) []change {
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
