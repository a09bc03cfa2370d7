package diagnostic

import (
	"fmt"
	"strings"
)

// Suggest returns the hint `did you mean "x"?`, or "" if no candidate is near.
func Suggest(word string, candidates []string) string {
	if nearest := Nearest(word, candidates); nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return ""
}

// Nearest returns the candidate that word is most likely a typo for, or "".
func Nearest(word string, candidates []string) string {
	typed := []rune(strings.ToLower(word))
	// One typo is allowed in every three letters, and three at most.
	allowed := min(max(len(typed)/3, 1), 3)
	best, bestDistance := "", allowed+1
	for _, candidate := range candidates {
		meant := []rune(strings.ToLower(candidate))
		lengthDifference := max(len(meant)-len(typed), len(typed)-len(meant))
		if candidate == word || lengthDifference >= bestDistance {
			continue
		}
		if distance := editDistance(typed, meant); distance < bestDistance {
			best, bestDistance = candidate, distance
		}
	}
	return best
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := last[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(last[j]+1, row[j-1]+1, replace)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
