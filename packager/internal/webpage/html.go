package webpage

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// reference is an address as written, at byte offsets in the text that holds it.
type reference struct {
	address    string
	start, end int
	// sheet is true for a style sheet, which loads more.
	sheet bool
}

// scriptTag is a script element that a browser would run as JavaScript.
type scriptTag struct {
	src        reference
	attributes []html.Attribute
	module     bool
	// start and end cover the element; textStart and textEnd what lies inside it.
	start, end, textStart, textEnd int
}

// document is what a page's markup asks the browser to load.
type document struct {
	base    string
	assets  []reference
	scripts []*scriptTag
	// mapped are the names that an import map provides.
	mapped []string
}

// startTag is a tag with its text and where that starts.
type startTag struct {
	html.Token
	text  string
	start int
}

func scanHTML(text string) document {
	var d document
	var previous startTag
	var script *scriptTag
	tokens, templates, end := html.NewTokenizer(strings.NewReader(text)), 0, 0
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		start := end
		end += len(tokens.Raw())
		var tag startTag
		if kind == html.StartTagToken || kind == html.SelfClosingTagToken || kind == html.EndTagToken {
			tag = startTag{tokens.Token(), text[start:end], start}
		}
		switch {
		case tag.Data == "template" && kind == html.EndTagToken:
			templates = max(0, templates-1)
		case tag.Data == "template":
			templates++
		case templates > 0:
		case script != nil && kind == html.TextToken:
			script.textEnd, script.end = end, end
		case script != nil:
			script.end, script = end, nil
		case kind == html.TextToken && previous.Type != html.EndTagToken:
			d.readContent(previous, text[start:end], start)
		case kind == html.StartTagToken || kind == html.SelfClosingTagToken:
			script = d.readTag(tag)
		}
		previous = tag
	}
	return d
}

func (d *document) readContent(of startTag, text string, start int) {
	switch {
	case of.Data == "style":
		d.assets = append(d.assets, scanCSS(text, start)...)
	case of.Data == "script" && of.mediaType() == "importmap":
		var importMap struct {
			Imports map[string]any            `json:"imports"`
			Scopes  map[string]map[string]any `json:"scopes"`
		}
		_ = json.Unmarshal([]byte(text), &importMap) // a browser takes nothing from a broken map either
		d.mapped = slices.AppendSeq(d.mapped, maps.Keys(importMap.Imports))
		for _, scope := range importMap.Scopes {
			d.mapped = slices.AppendSeq(d.mapped, maps.Keys(scope))
		}
	}
}

// readTag notes what a tag loads, and returns the script that it opens, if any.
func (d *document) readTag(tag startTag) *scriptTag {
	if style := tag.reference("style"); style.address != "" {
		d.assets = append(d.assets, scanCSS(style.address, style.start)...)
	}
	switch tag.Data {
	case "base":
		d.base = cmp.Or(d.base, tag.get("href"))
	case "script":
		return d.readScript(tag)
	case "link":
		d.readLink(tag)
	case "img", "source":
		d.assets = append(append(d.assets, tag.reference("src")), candidates(tag.reference("srcset"))...)
	case "audio", "video", "track", "embed", "iframe":
		d.assets = append(d.assets, tag.reference("src"), tag.reference("poster"))
	case "input":
		if tag.mediaType() == "image" {
			d.assets = append(d.assets, tag.reference("src"))
		}
	case "object":
		d.assets = append(d.assets, tag.reference("data"))
	case "use", "image":
		d.assets = append(d.assets, tag.reference("href"), tag.reference("xlink:href"))
	}
	return nil
}

func (d *document) readScript(tag startTag) *scriptTag {
	kind := tag.mediaType()
	_, subtype, _ := strings.Cut(kind, "/")
	if kind != "" && kind != "module" &&
		!slices.Contains([]string{"javascript", "ecmascript", "x-javascript"}, subtype) {
		// Another script may fetch it, as Babel does for text/babel.
		d.assets = append(d.assets, tag.reference("src"))
		return nil
	}
	end := tag.start + len(tag.text)
	script := &scriptTag{
		src: tag.reference("src"), attributes: tag.Attr, module: kind == "module",
		start: tag.start, end: end, textStart: end, textEnd: end,
	}
	d.scripts = append(d.scripts, script)
	return script
}

func (d *document) readLink(tag startTag) {
	for relation := range strings.FieldsSeq(strings.ToLower(tag.get("rel"))) {
		switch relation {
		case "stylesheet", "icon", "apple-touch-icon", "manifest", "preload", "modulepreload":
			link := tag.reference("href")
			link.sheet = relation == "stylesheet"
			d.assets = append(d.assets, link)
		}
	}
}

func (t startTag) get(name string) string {
	for _, attribute := range t.Attr {
		if attribute.Key == name {
			return strings.TrimSpace(attribute.Val)
		}
	}
	return ""
}

func (t startTag) mediaType() string { return strings.ToLower(t.get("type")) }

// reference places an attribute's value, or the whole tag where character references hide it.
func (t startTag) reference(name string) reference {
	value := t.get(name)
	if value == "" {
		return reference{}
	}
	key := max(0, strings.Index(t.text, name+"="))
	if at := strings.Index(t.text[key:], value); at >= 0 {
		return reference{address: value, start: t.start + key + at, end: t.start + key + at + len(value)}
	}
	return reference{address: value, start: t.start, end: t.start + len(t.text)}
}

// candidates splits a srcset. A comma inside an address, as in data:, does not end it.
func candidates(srcset reference) (found []reference) {
	const space = " \t\r\n\f"
	for rest := srcset.address; ; {
		if rest = strings.TrimLeft(rest, space+","); rest == "" {
			return found
		}
		start := srcset.start + len(srcset.address) - len(rest)
		word := rest[:strings.IndexAny(rest+" ", space)]
		address := strings.TrimRight(word, ",")
		found = append(found, reference{address: address, start: start, end: start + len(address)})
		if rest = rest[len(word):]; address == word {
			_, rest, _ = strings.Cut(rest, ",")
		}
	}
}
