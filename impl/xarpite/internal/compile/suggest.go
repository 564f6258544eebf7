package compile

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// names lists the variables that can be seen from s.
func (s *scope) names() (names []string) {
	for ; s != nil; s = s.parent {
		names = append(names, slices.Sorted(maps.Keys(s.variables))...)
	}
	return names
}

// quoteName shows the characters of a name that would not be seen, such as the
// full-width space, which is a letter to Xarpite.
func quoteName(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) || r == ' ' }) {
		return strconv.Quote(name)
	}
	return name
}

// suggestion proposes the known name nearest to a misspelt one, if any is near.
func suggestion(name string, known []string) string {
	const maxEdits, maxLength = 3, 64
	target := []rune(strings.ToUpper(name))
	best, limit := "", min((len(target)+1)/3, maxEdits)+1 // about one edit for three characters
	for _, candidate := range known {
		other := []rune(strings.ToUpper(candidate))
		if candidate == name || max(len(other)-len(target), len(target)-len(other)) >= limit || len(other) > maxLength {
			continue
		}
		if d := editDistance(target, other); d < limit {
			best, limit = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + quoteName(best) + "?"
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
