package modules

import (
	"slices"
	"strings"
)

// edit replaces the bytes from start to end of a module's body. A module's edits are in order and do not overlap.
type edit struct {
	start, end int
	text       string
}

func insertAt(offset int, text string) edit { return edit{start: offset, end: offset, text: text} }

// inOrder sorts edits, and drops those within another, as for a require in the argument of an import().
func inOrder(edits []edit) []edit {
	slices.SortStableFunc(edits, func(a, b edit) int { return a.start - b.start })
	var kept []edit
	done := 0
	for _, e := range edits {
		if e.start >= done {
			kept = append(kept, e)
			done = e.end
		}
	}
	return kept
}

func applyEdits(body string, edits []edit) string {
	var result strings.Builder
	done := 0
	for _, e := range edits {
		result.WriteString(body[done:e.start])
		result.WriteString(e.text)
		done = e.end
	}
	result.WriteString(body[done:])
	return result.String()
}

// offsetBeforeEdits maps an offset in the edited text back. One within new text gives the start of its edit.
func offsetBeforeEdits(edits []edit, offset int) int {
	growth := 0
	for _, e := range edits {
		if offset < e.start+growth {
			break
		}
		if offset < e.start+growth+len(e.text) {
			return e.start
		}
		growth += len(e.text) - (e.end - e.start)
	}
	return offset - growth
}
