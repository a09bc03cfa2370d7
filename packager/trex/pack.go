package trex

import (
	"cmp"
	"fmt"
	"html"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
)

var unsafeInName = pattern(`[^\pL\pN._+-]+`)

// Pack checks the extension and, if there is no error, plans one zip for each manifest.
func (e *Extension) Pack(options archive.Options) ([]archive.Plan, diagnostic.List) {
	found := e.check()
	icon := ""
	refuse := func(hint, format string, args ...any) {
		found.Add(diagnostic.Diagnostic{Severity: diagnostic.Error, Code: codeBuildOption,
			Message: fmt.Sprintf(format, args...), Hint: hint})
	}
	if options.Icon != nil {
		var err error
		if icon, err = embedIcon(options.Icon); err != nil {
			refuse("give --icon a PNG file", "%v", err)
		}
	}
	if options.URL = strings.TrimSpace(options.URL); options.URL != "" {
		if problem, hint := pageAddress(options.URL); problem != "" {
			refuse(hint, "--url %s", problem)
		}
		differs := func(m *Manifest) bool { return e.placements()[m].page != e.placements()[e.Manifests[0]].page }
		if slices.ContainsFunc(e.Manifests, differs) {
			refuse("build one manifest at a time: pkg build FILE.trex --url …",
				"--url is one address, but the manifests have different pages")
		}
	}
	if found.HasErrors() {
		return nil, found.Sorted()
	}
	var plans []archive.Plan
	taken := map[string]bool{}
	for _, m := range e.Manifests {
		shipping := &findings{source: m.Source}
		plan := e.plan(m, options.URL, icon, shipping)
		plan.Name = m.zipName(taken)
		plans, found = append(plans, plan), append(found, shipping.list...)
	}
	if found.HasErrors() {
		plans = nil
	}
	return plans, found.Sorted()
}

func (e *Extension) plan(m *Manifest, address, icon string, found *findings) (plan archive.Plan) {
	at, shipped := m.urlElement().valueAt(), cmp.Or(address, m.URL)
	if localPattern().MatchString(strings.Replace(strings.ToLower(shipped), "https:", "http:", 1)) ||
		loopbackIP().MatchString(shipped) {
		found.warn(codeLocalAddress, at, "give the address where the page will be hosted: --url https://…",
			"the shipped manifest points to localhost, which works only on your machine")
	}
	data, err := m.with(address, icon)
	if err != nil {
		found.fail(codeSyntax, at, "save the manifest as UTF-8",
			"cannot write the manifest in its own encoding: %v", err)
	}
	plan.Files = []archive.File{archive.FromBytes(path.Base(m.Source.Name), data)}
	site := e.Site(m)
	if site == nil {
		found.warn(codePage, at, "pkg finds a page by the end of the url's path",
			"the page is not in this folder, so the zip holds only the manifest")
		return plan
	}
	if page := site.pages[e.placements()[m].page]; page != nil && isTemplate(page) {
		found.warn(codePage, at, "run your own build first, and give pkg the manifest in its output",
			"the page %q is a template for another build tool, and will not run as it ships", site.Page)
	}
	plan.Files, plan.Notes = archive.Sorted(append(plan.Files, site.Files...)), slices.Clone(site.notes)
	leadsToPage := func(name string) bool { return strings.HasSuffix("/"+name, "/"+site.Page) }
	if !slices.ContainsFunc(pagePaths(shipped), leadsToPage) {
		plan.Notes = append(plan.Notes,
			fmt.Sprintf("the page is %s in the zip; host it so that %s leads there", site.Page, shipped))
	}
	return plan
}

// WithURL returns the manifest's file with another address for its page.
func (m *Manifest) WithURL(address string) ([]byte, error) { return m.with(address, "") }

// with returns the manifest's file with another url and icon, where they are not "".
func (m *Manifest) with(address, icon string) ([]byte, error) {
	if address == "" && icon == "" {
		return m.data, nil
	}
	// The icon stands after the url, so changing it first keeps the url's offsets true.
	text := withContent(m.Source.Text, m.extension.child("icon"), icon)
	text = withContent(text, m.urlElement(), html.EscapeString(address))
	return encoding.HTMLEscapeUnsupported(m.charset.NewEncoder()).Bytes([]byte(text))
}

func withContent(text string, e *element, content string) string {
	switch {
	case content == "" || e == nil:
		return text
	case e.content.start == e.whole.end:
		opening := strings.TrimRight(text[:e.whole.end-len("/>")], whiteSpace)
		return opening + ">" + content + "</" + e.qualifiedName() + ">" + text[e.whole.end:]
	}
	return text[:e.content.start] + content + text[e.content.end:]
}

// zipName is the manifest's name and version, numbered if another manifest has taken that.
func (m *Manifest) zipName(taken map[string]bool) string {
	file := path.Base(m.Source.Name)
	stem := strings.TrimSuffix(file, path.Ext(file)) + "-" + m.Version
	stem = strings.Trim(unsafeInName().ReplaceAllString(stem, "-"), "-.")
	name := stem
	for n := 2; taken[strings.ToLower(name)]; n++ {
		name = fmt.Sprintf("%s-%d", stem, n)
	}
	taken[strings.ToLower(name)] = true
	return name + ".zip"
}
