package page

import (
	"slices"
	"strings"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// tree stores the DOM as HTML nodes, which scripts know by number. 0 is no node.
type tree struct {
	nodes     []*html.Node
	numbers   map[*html.Node]int
	selectors map[string]cascadia.SelectorGroup
	hidden    []hiddenNode
}

type hiddenNode struct{ node, parent *html.Node }

func newTree() *tree {
	return &tree{
		nodes:     []*html.Node{nil},
		numbers:   map[*html.Node]int{nil: 0},
		selectors: map[string]cascadia.SelectorGroup{},
	}
}

func (t *tree) number(node *html.Node) int {
	if _, known := t.numbers[node]; !known {
		t.numbers[node] = len(t.nodes)
		t.nodes = append(t.nodes, node)
	}
	return t.numbers[node]
}

func (t *tree) numberAll(nodes []*html.Node) []int {
	numbers := make([]int, len(nodes))
	for i, node := range nodes {
		numbers[i] = t.number(node)
	}
	return numbers
}

// domTypes has the DOM's nodeType for each html.NodeType.
var domTypes = [...]int{
	html.ElementNode: 1, html.TextNode: 3, html.CommentNode: 8, html.DocumentNode: 9, html.DoctypeNode: 10,
}

// Create takes a DOM node type; a fragment is stored as a document.
func (t *tree) Create(domType int, data string) int {
	node := &html.Node{Type: html.DocumentNode, Data: data}
	if i := slices.Index(domTypes[:], domType); i > 0 {
		node.Type = html.NodeType(i)
	}
	if node.Type == html.ElementNode {
		node.DataAtom = atom.Lookup([]byte(data))
	}
	return t.number(node)
}

func (t *tree) Type(n int) int             { return domTypes[t.nodes[n].Type] }
func (t *tree) Data(n int) string          { return t.nodes[n].Data }
func (t *tree) SetData(n int, text string) { t.nodes[n].Data = text }
func (t *tree) Parent(n int) int           { return t.number(t.nodes[n].Parent) }
func (t *tree) First(n int) int            { return t.number(t.nodes[n].FirstChild) }
func (t *tree) Last(n int) int             { return t.number(t.nodes[n].LastChild) }
func (t *tree) Next(n int) int             { return t.number(t.nodes[n].NextSibling) }
func (t *tree) Previous(n int) int         { return t.number(t.nodes[n].PrevSibling) }
func (t *tree) Detach(n int)               { t.nodes[n].Parent.RemoveChild(t.nodes[n]) }

func (t *tree) Insert(parent, child, before int) {
	t.nodes[parent].InsertBefore(t.nodes[child], t.nodes[before])
}

func (t *tree) AttributeNames(n int) []string {
	names := []string{}
	for _, attribute := range t.nodes[n].Attr {
		names = append(names, attribute.Key)
	}
	return names
}

// Attribute returns a string, or nil.
func (t *tree) Attribute(n int, name string) any {
	for _, attribute := range t.nodes[n].Attr {
		if attribute.Key == name {
			return attribute.Val
		}
	}
	return nil
}

// SetAttribute takes a string, or nil to remove.
func (t *tree) SetAttribute(n int, name string, value any) {
	node := t.nodes[n]
	i := slices.IndexFunc(node.Attr, func(a html.Attribute) bool { return a.Key == name })
	text, given := value.(string)
	switch {
	case given && i >= 0:
		node.Attr[i].Val = text
	case given:
		node.Attr = append(node.Attr, html.Attribute{Key: name, Val: text})
	case i >= 0:
		node.Attr = slices.Delete(node.Attr, i, i+1)
	}
}

func (t *tree) ParseDocument(text string) (int, error) {
	document, err := html.Parse(strings.NewReader(text))
	return t.number(document), err
}

func (t *tree) ParseFragment(text, tag string) ([]int, error) {
	nodes, err := html.ParseFragment(strings.NewReader(text),
		&html.Node{Type: html.ElementNode, Data: tag, DataAtom: atom.Lookup([]byte(tag))})
	return t.numberAll(nodes), err
}

func (t *tree) selector(text string) (cascadia.SelectorGroup, error) {
	if group, known := t.selectors[text]; known {
		return group, nil
	}
	group, err := cascadia.ParseGroup(text)
	if err != nil {
		return nil, err
	}
	t.selectors[text] = group
	return group, nil
}

func (t *tree) Select(n int, selector string) ([]int, error) {
	group, err := t.selector(selector)
	if err != nil {
		return nil, err
	}
	return t.numberAll(cascadia.QueryAll(t.nodes[n], group)), nil
}

func (t *tree) SelectFirst(n int, selector string) (int, error) {
	group, err := t.selector(selector)
	if err != nil {
		return 0, err
	}
	return t.number(cascadia.Query(t.nodes[n], group)), nil
}

func (t *tree) Matches(n int, selector string) (bool, error) {
	group, err := t.selector(selector)
	if err != nil {
		return false, err
	}
	return group.Match(t.nodes[n]), nil
}

// HideAfter takes out all that follows a node, until Unhide.
func (t *tree) HideAfter(n int) {
	for node := t.nodes[n]; node.Parent != nil; node = node.Parent {
		for node.NextSibling != nil {
			t.hidden = append(t.hidden, hiddenNode{node: node.NextSibling, parent: node.Parent})
			node.Parent.RemoveChild(node.NextSibling)
		}
	}
}

// Unhide leaves a node where it is if a script that knew it has placed it meanwhile.
func (t *tree) Unhide() {
	for _, hidden := range t.hidden {
		if hidden.node.Parent == nil && !isWithin(hidden.parent, hidden.node) {
			hidden.parent.AppendChild(hidden.node)
		}
	}
	t.hidden = nil
}

func isWithin(node, ancestor *html.Node) bool {
	for node != nil && node != ancestor {
		node = node.Parent
	}
	return node != nil
}
