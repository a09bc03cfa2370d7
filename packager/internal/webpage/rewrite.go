package webpage

import (
	"bytes"
	"cmp"
	"fmt"
	"net/url"
	"path"
	"slices"

	"golang.org/x/net/html"
)

// replacement is the script and style sheet, if any, that were built for a script element.
type replacement struct {
	tag           *scriptTag
	script, sheet string
}

// rewrite returns the page with only its bundled script elements changed.
func (p *Page) rewrite(replacements []replacement) []byte {
	var page bytes.Buffer
	if !p.isUTF8 {
		// The text is UTF-8 now, and the mark overrules any charset that the page declares.
		page.WriteString("\ufeff")
	}
	offset := 0
	for _, r := range replacements {
		page.WriteString(p.Source.Text[offset:r.tag.start])
		if r.sheet != "" {
			fmt.Fprintf(&page, `<link rel="stylesheet" href="%s">`, p.urlOf(r.sheet))
		}
		// A deferred classic script runs when a module would.
		kind := `type="module"`
		dropped := []string{"type", "src", "integrity"}
		if p.loader.isSandboxed() {
			kind = "defer"
			dropped = append(dropped, "defer", "crossorigin")
		}
		fmt.Fprintf(&page, `<script %s src="%s"`, kind, p.urlOf(r.script))
		for _, attribute := range r.tag.attributes {
			if !slices.Contains(dropped, attribute.Key) {
				fmt.Fprintf(&page, ` %s="%s"`, attribute.Key, html.EscapeString(attribute.Val))
			}
		}
		page.WriteString("></script>")
		offset = r.tag.end
	}
	page.WriteString(p.Source.Text[offset:])
	return page.Bytes()
}

func (p *Page) urlOf(file string) string {
	link := url.URL{Path: Relative(cmp.Or(p.folder, path.Dir(p.path)), file)}
	return html.EscapeString(link.String())
}
