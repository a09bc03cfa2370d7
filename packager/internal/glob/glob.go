// Package glob matches the patterns of --include. It is shared by both vendors.
package glob

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
)

const (
	codeNoMatch    diagnostic.Code = "include-no-match"
	codeUnreadable diagnostic.Code = "include-unreadable"
)

// Set is a list of valid patterns. The zero value matches nothing.
type Set struct {
	patterns []string
}

// Parse validates patterns, which are relative to the extension's folder.
func Parse(patterns []string) (Set, error) {
	var set Set
	for _, written := range patterns {
		pattern := path.Clean(filepath.ToSlash(written))
		switch {
		case written == "" || !doublestar.ValidatePattern(pattern):
			return Set{}, fmt.Errorf("--include %q is not a valid glob", written)
		case path.IsAbs(pattern) || filepath.IsAbs(written) || strings.HasPrefix(pattern+"/", "../"):
			return Set{}, fmt.Errorf("--include %q must be relative to the extension's folder, and inside it", written)
		case pattern == ".":
			pattern = "**"
		}
		set.patterns = append(set.patterns, pattern)
	}
	return set, nil
}

// Match reports whether a pattern matches the file or a folder above it.
// Names that start with a dot, and node_modules, match only a pattern that spells them out.
func (s Set) Match(name string) bool {
	return slices.ContainsFunc(s.patterns, func(pattern string) bool { return matches(pattern, name) })
}

// Files returns the files below dir that match, by their path from dir. It warns of a pattern that matches none.
func (s Set) Files(tree *filetree.Tree, dir string) ([]filetree.Entry, diagnostic.List) {
	var files []filetree.Entry
	var found diagnostic.List
	for _, pattern := range s.patterns {
		matched, errs := tree.Walk(dir, func(name string, isDir bool) bool {
			name = strings.TrimPrefix(name, dir+"/")
			if isDir {
				return !mayMatchBelow(pattern, name)
			}
			return !matches(pattern, name)
		})
		for _, err := range errs {
			found.Add(diagnostic.Diagnostic{
				Severity: diagnostic.Error,
				Code:     codeUnreadable,
				Message:  fmt.Sprintf("--include %q: %v", pattern, err),
			})
		}
		if len(matched) == 0 && len(errs) == 0 {
			found.Add(diagnostic.Diagnostic{
				Severity: diagnostic.Warning,
				Code:     codeNoMatch,
				Message:  fmt.Sprintf("--include %q matches no file", pattern),
				Hint:     `a glob starts at the extension's folder, and "**/" stands for any depth`,
			})
		}
		files = append(files, matched...)
	}
	slices.SortFunc(files, func(a, b filetree.Entry) int { return strings.Compare(a.Path, b.Path) })
	return slices.Compact(files), found
}

func matches(pattern, name string) bool {
	if !spellsOutHiddenNames(pattern, name) {
		return false
	}
	return doublestar.MatchUnvalidated(pattern, name) || doublestar.MatchUnvalidated(pattern+"/**", name)
}

// mayMatchBelow keeps a walk out of the folders that the pattern's fixed start rules out.
func mayMatchBelow(pattern, folder string) bool {
	if !spellsOutHiddenNames(pattern, folder) {
		return false
	}
	base, _ := doublestar.SplitPattern(pattern)
	return base == "." || strings.HasPrefix(folder+"/", base+"/") || strings.HasPrefix(base, folder+"/")
}

func spellsOutHiddenNames(pattern, name string) bool {
	for part := range strings.SplitSeq(name, "/") {
		if part == "node_modules" && !strings.Contains(pattern, part) {
			return false
		}
		if strings.HasPrefix(part, ".") && !hasDotPatternFor(pattern, part) {
			return false
		}
	}
	return true
}

func hasDotPatternFor(pattern, dotName string) bool {
	pieces := strings.FieldsFunc(pattern, func(r rune) bool { return strings.ContainsRune("/{,}", r) })
	return slices.ContainsFunc(pieces, func(piece string) bool {
		return piece[0] == '.' && doublestar.MatchUnvalidated(piece, dotName)
	})
}
