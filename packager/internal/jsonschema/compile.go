package jsonschema

import (
	"slices"
	"strings"

	"extpkg/transforms/jsontree"
)

type draft int

const (
	draft4 draft = iota
	draft6
	draft7
	draft2019
	draft2020
)

var draftNames = [...]string{"draft-04", "draft-06", "draft-07", "draft/2019-09", "draft/2020-12"}

const notASchema = "must be a schema (an object), not %s"

// check adds to a trial what one keyword finds in the value on trial.
type check func(*trial)

// node is one compiled schema or subschema.
type node struct {
	place
	resource *resource
	checks   []check
	// applied are the subschemas that the checks use; definitions are not among them.
	applied    []*node
	references []*reference
	linked     bool
}

type compiler struct {
	faults
	slips     []Slip
	nodes     map[*jsontree.Value]*node
	resources map[string]*resource
}

func (c *compiler) draftOf(at place, inherited draft) draft {
	// Authors write the addresses with either scheme, and the one without a number for draft-04.
	_, name, named := strings.Cut(at.value.Get("$schema").Str(), "json-schema.org/draft")
	if !named {
		return inherited
	}
	name = "draft" + strings.TrimSuffix(strings.TrimSuffix(name, "#"), "/schema")
	if i := slices.Index(draftNames[:], name); i >= 0 {
		return draft(i)
	}
	c.fail(at.get("$schema"), "is none of the known drafts: %s", strings.Join(draftNames[:], ", "))
	return inherited
}

func (c *compiler) compile(at place, within *resource) *node {
	if known := c.nodes[at.value]; known != nil {
		return known
	}
	n := &node{place: at, resource: within}
	c.nodes[at.value] = n
	switch {
	case at.value.Is(jsontree.Object):
		c.identify(n)
		c.compileKeywords(n)
	case !at.value.Is(jsontree.Bool):
		c.fail(at, notASchema, at.value.Kind)
	case !at.value.True():
		n.checks = []check{func(t *trial) { t.reject("is not allowed") }}
	}
	return n
}

func (c *compiler) compileKeywords(n *node) {
	version := n.resource.draft
	// Until 2019, "$ref" makes the keywords beside it void.
	onlyReference := version < draft2019 && n.value.Get("$ref").Is(jsontree.String)
	var last []check
	for _, member := range n.value.Members {
		known, isKeyword := keywords[member.Key]
		if !isKeyword {
			c.noteSlip(n, member)
		}
		if !isKeyword || version < known.first || version > known.last {
			continue
		}
		applied := n.applied
		switch built := known.build(argument{c, n, n.member(member)}); {
		case built == nil, onlyReference && member.Key != "$ref":
			n.applied = applied
		case strings.HasPrefix(member.Key, "unevaluated"):
			last = append(last, built)
		default:
			n.checks = append(n.checks, built)
		}
	}
	n.checks = append(n.checks, last...)
}

func (c *compiler) noteSlip(n *node, unknown jsontree.Member) {
	if meant := meantBy(unknown.Key, n.value); meant != "" {
		c.slips = append(c.slips, Slip{unknown, meant})
	}
}
