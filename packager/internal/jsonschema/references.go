package jsonschema

import (
	"net/url"
	"strconv"
	"strings"

	"extpkg/transforms/jsontree"
)

// ownAddress is the base of a schema that names none.
var ownAddress = &url.URL{Scheme: "pkg", Path: "/schema"}

// resource is a part of the schema with an address of its own.
type resource struct {
	place
	address *url.URL
	draft   draft
	anchors map[string]*node
	// dynamic holds the dynamic anchors, and under "" the recursive anchor of 2019.
	dynamic map[string]*node
}

type reference struct {
	argument
	// target is nil for a schema on another server.
	target   *node
	fragment string
}

func (c *compiler) addResource(address *url.URL, at place, version draft) *resource {
	added := &resource{at, address, version, map[string]*node{}, map[string]*node{}}
	c.resources[address.String()] = added
	return added
}

// split resolves an address against a resource's, and takes off its fragment.
func (r *resource) split(written string) (address *url.URL, fragment string, err error) {
	written, fragment, _ = strings.Cut(written, "#")
	if fragment, err = url.PathUnescape(fragment); err != nil || written == "" {
		return r.address, fragment, err
	}
	address, err = r.address.Parse(written)
	return address, fragment, err
}

// identify notes the names that references may call a node by.
func (c *compiler) identify(n *node) {
	version := c.draftOf(n.place, n.resource.draft)
	id := n.value.Get("$id").Str()
	if version == draft4 {
		id = n.value.Get("id").Str()
	}
	if id != "" && (version >= draft2019 || n.value.Get("$ref") == nil) {
		address, anchor, err := n.resource.split(id)
		if err == nil && address.String() != n.resource.address.String() {
			n.resource = c.addResource(address, n.place, version)
		}
		n.resource.anchors[anchor] = n
	}
	if anchor := n.value.Get("$anchor").Str(); anchor != "" && version >= draft2019 {
		n.resource.anchors[anchor] = n
	}
	if anchor := n.value.Get("$dynamicAnchor").Str(); anchor != "" && version == draft2020 {
		n.resource.anchors[anchor], n.resource.dynamic[anchor] = n, n
	}
	if n.value.Get("$recursiveAnchor").True() && version == draft2019 && n.value == n.resource.value {
		n.resource.dynamic[""] = n
	}
}

func (a argument) reference() *reference {
	r := &reference{argument: a}
	if a.is(jsontree.String) {
		a.owner.references = append(a.owner.references, r)
	}
	return r
}

func staticReference(a argument) check {
	r := a.reference()
	return func(t *trial) { t.apply(r.target) }
}

// dynamicReference goes to the outermost anchor of its name, if its static target is such an anchor.
func dynamicReference(a argument) check {
	r := a.reference()
	return func(t *trial) {
		target := r.target
		if target != nil && target.resource.dynamic[r.fragment] == target {
			for s := t.scope; s != nil; s = s.outer {
				if anchored := s.resource.dynamic[r.fragment]; anchored != nil {
					target = anchored
				}
			}
		}
		t.apply(target)
	}
}

// link resolves the references that a value can meet. One in an unused definition does no harm.
func (c *compiler) link(root *node) {
	for todo := []*node{root}; len(todo) > 0; todo = todo[1:] {
		n := todo[0]
		if n == nil || n.linked {
			continue
		}
		n.linked, todo = true, append(todo, n.applied...)
		for _, r := range n.references {
			c.resolve(r)
			todo = append(todo, r.target)
		}
		for _, anchored := range n.resource.dynamic {
			todo = append(todo, anchored)
		}
	}
}

func (c *compiler) resolve(r *reference) {
	address, fragment, err := r.owner.resource.split(r.value.Text)
	if err != nil {
		r.reject("%q is not an address", r.value.Text)
		return
	}
	r.fragment = fragment
	within := c.resources[address.String()]
	switch {
	case within == nil && address.Host != "":
		return
	case within == nil:
	case fragment != "" && fragment[0] != '/':
		r.target = within.anchors[fragment]
	default:
		if at := within.follow(fragment); at.value != nil {
			r.target = c.compile(at, within)
		}
	}
	if r.target == nil {
		r.reject("%q leads to nothing in this schema", r.value.Text)
	}
}

// follow goes along a JSON pointer. The value is nil if there is nothing at its end.
func (p place) follow(pointer string) place {
	for _, step := range strings.Split(pointer, "/")[1:] {
		if i, err := strconv.Atoi(step); err == nil && i >= 0 && i < len(p.value.List()) {
			p = p.item(i)
		} else {
			p = p.get(strings.ReplaceAll(strings.ReplaceAll(step, "~1", "/"), "~0", "~"))
		}
	}
	return p
}

// LocalTarget follows a reference such as "#/definitions/a", or returns nil.
func LocalTarget(root *jsontree.Value, reference string) *jsontree.Value {
	pointer, err := url.PathUnescape(reference)
	if err != nil || pointer != "#" && !strings.HasPrefix(pointer, "#/") {
		return nil
	}
	return place{value: root}.follow(pointer).value
}
