package trex

import (
	"math"
	"strings"
	"sync"
)

const (
	namespace        = "http://www.tableau.com/xml/extension_manifest"
	dashboardElement = "dashboard-extension"
	vizElement       = "worksheet-extension"
	workspaceElement = "workspace-extension"
	fullData         = "full data"
)

// rule is what Tableau's schema allows in an element, and how often the element may occur.
type rule struct {
	name       string
	min, max   int
	attributes []attributeRule
	// An element has children, or text, or else is empty.
	children []rule
	text     valueCheck
	anyOrder bool
	// opaque content is not looked at.
	opaque bool
	// example is shown when the element is missing.
	example string
}

type attributeRule struct {
	name     string
	required bool
	check    valueCheck
	example  string
}

func (r rule) times(least, most int) rule {
	r.min, r.max = least, most
	return r
}

func (r rule) optional() rule { return r.times(0, 1) }

func (r rule) with(attributes ...attributeRule) rule {
	r.attributes = attributes
	return r
}

func (r rule) like(example string) rule {
	r.example = example
	return r
}

func leaf(name string, text valueCheck) rule { return rule{name: name, min: 1, max: 1, text: text} }

func group(name string, children ...rule) rule {
	return rule{name: name, min: 1, max: 1, children: children}
}

func needs(name string, check valueCheck, example string) attributeRule {
	return attributeRule{name: name, required: true, check: check, example: example}
}

func allows(name string, check valueCheck) attributeRule {
	return attributeRule{name: name, check: check}
}

func localized(name string) rule {
	return leaf(name, plainString).with(allows("resource-id", plainString))
}

var (
	dashboardSchema = sync.OnceValue(func() rule { return manifestRule(dashboardElement, layoutRule()) })
	vizSchema       = sync.OnceValue(func() rule { return manifestRule(vizElement, encodingRule()) })
)

func manifestRule(kind string, particular rule) rule {
	extension := group(kind,
		leaf("default-locale", plainString).like("<default-locale>en_US</default-locale>"),
		localized("name"),
		localized("description"),
		group("author").like(`<author name="…" email="…" website="https://…"/>`).with(
			needs("name", plainString, "Example Co"), needs("email", plainString, "support@example.com"),
			allows("organization", plainString), needs("website", website, "https://www.example.com")),
		leaf("min-api-version", twoPartVersion).like("<min-api-version>"+firstVizAPI+"</min-api-version>"),
		group("source-location", leaf("url", pageURL)).
			like("<source-location><url>https://…</url></source-location>"),
		leaf("icon", iconData).like("<icon/>, which may stay empty,"),
		group("permissions", leaf("permission", oneOf(fullData)).like("<permission>full data</permission>")).optional(),
		group("context-menu", group("configure-context-menu-item").optional()).optional(),
		leaf("disable-sorting-ui", boolean).optional(),
		particular,
	).with(needs("id", extensionID, "com.example.name"), allows("extension-version", plainString))
	text := leaf("text", plainString).with(needs("locale", plainString, "en_US")).like(`<text locale="en_US">…</text>`)
	resource := group("resource", text.times(1, 100)).with(needs("id", plainString, "name"))
	return group("manifest",
		rule{name: "document-format-change-manifest", max: 1, opaque: true},
		extension.like("<"+dashboardElement+"> or <"+vizElement+">"),
		group("resources", resource.times(1, math.MaxInt)).optional(),
	).with(needs("manifest-version", twoPartVersion, manifestVersion))
}

func layoutRule() rule {
	size := func(name string) rule {
		return group(name).optional().
			with(needs("width", positiveInteger, "400"), needs("height", positiveInteger, "300"))
	}
	layout := group("layout", size("max-size"), size("min-size"), size("default-size")).optional()
	layout.anyOrder = true
	return layout
}

func encodingRule() rule {
	roles := oneOf("discrete-dimension", "discrete-measure", "continuous-dimension", "continuous-measure")
	return group("encoding",
		localized("display-name"),
		group("data-spec", leaf("data-type", oneOf("numeric", "temporal", "string", "boolean")).times(1, 4)).optional(),
		group("role-spec", leaf("role-type", roles).times(1, 4)).optional(),
		group("fields").with(needs("max-count", positiveInteger, "1")).optional(),
		leaf("encoding-icon", iconData).with(allows("token", iconToken())).optional(),
		localized("tooltip").optional(),
	).with(needs("id", plainString, "size")).times(0, 4)
}

func iconToken() valueCheck {
	const symbols = "ampersand arrow-down arrow-left arrow-right arrow-up at-symbol color delta-down delta-up " +
		"dollar dot edge equal exclamation favorite filter flow forecast function globe grid hash highlight image " +
		"join larger-than level level-of-detail level-radial link metric percentage question shape size smaller-than " +
		"sort text three-dots thumbnail-even tooltip wedge"
	tokens := strings.Fields(symbols)
	for letter := 'a'; letter <= 'z'; letter++ {
		tokens = append(tokens, "letter-"+string(letter))
	}
	for digit := '0'; digit <= '9'; digit++ {
		tokens = append(tokens, "digit-"+string(digit))
	}
	return among(tokens, "use letter-a to letter-z, digit-0 to digit-9, or "+strings.ReplaceAll(symbols, " ", ", "))
}

// parentOf names the element that may hold name, at or below r, or returns "".
func (r rule) parentOf(name string) string {
	for _, child := range r.children {
		if child.name == name {
			return r.name
		}
		if parent := child.parentOf(name); parent != "" {
			return parent
		}
	}
	return ""
}
