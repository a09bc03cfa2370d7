package jsonschema

import (
	"cmp"
	"slices"
	"strings"

	library "github.com/santhosh-tekuri/jsonschema/v6"
)

// nearestBranch returns the complaints of the branch of an anyOf or oneOf that the author most likely meant.
// depth is that of the value which met no branch.
func (e explainer) nearestBranch(depth int, failures []*library.ValidationError) []complaint {
	branches := make([][]complaint, len(failures))
	for i, failure := range failures {
		branches[i] = e.complaints(failure)
	}
	nearest := slices.Clone(slices.MinFunc(branches, func(a, b []complaint) int {
		return slices.Compare(distance(a, depth), distance(b, depth))
	}))
	for i, c := range nearest {
		nearest[i] = withAlternatives(c, branches, depth)
	}
	return nearest
}

// distance ranks a branch; lower is nearer. Worst is a wrong type of the value itself. Then come wrong listed
// values, since one of them is usually the union's tag; then more complaints; then shallower ones.
func distance(branch []complaint, depth int) []int {
	var wrongType, wrongChoices, deepest int
	for _, c := range branch {
		if c.types != nil && len(c.steps) == depth {
			wrongType = 1
		}
		if c.choices != nil {
			wrongChoices++
		}
		deepest = max(deepest, len(c.steps))
	}
	return []int{wrongType, wrongChoices, len(branch), -deepest}
}

// withAlternatives adds to a complaint what the other branches would take in the same place.
func withAlternatives(c complaint, branches [][]complaint, depth int) complaint {
	var types, choices []string
	for _, other := range slices.Concat(branches...) {
		if slices.Equal(other.steps, c.steps) {
			types = appendNew(types, other.types)
			choices = appendNew(choices, other.choices)
		}
	}
	isTheValueItself := len(c.steps) == depth
	switch {
	case c.choices != nil:
		c.choices, c.text = choices, mustBeOneOf(choices)
	case c.types != nil && isTheValueItself:
		_, actual, _ := strings.Cut(c.text, ", not ")
		c.types, c.text = types, "must be "+DescribeTypes(types)+", not "+actual
	case c.keyword == "pattern" && isTheValueItself && len(types)+len(choices) > 0:
		// Most often this is a number or a choice that may also be a data element token.
		others := cmp.Or(strings.TrimPrefix(mustBeOneOf(choices), "must be "), DescribeTypes(types))
		c.text = "must be " + others + ", or " + strings.TrimPrefix(c.text, "must ")
	}
	return c
}

func appendNew(list, more []string) []string {
	for _, entry := range more {
		if !slices.Contains(list, entry) {
			list = append(list, entry)
		}
	}
	return list
}
