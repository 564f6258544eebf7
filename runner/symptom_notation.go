package runner

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A notation is a kind of text that can be written in several ways, such as the
// number 1 and 1.0, or a line end as LF and CR LF.
type notation struct {
	name      string // describes the difference in a summary
	keyword   string // see group.keywords
	pattern   *regexp.Regexp
	canonical func(string) string // returns the same string for texts that differ only in notation
}

var (
	// controlNotations affect every line, so they are normalised before the search for noise.
	controlNotations = []notation{
		{"ends lines with CR LF", "newline", regexp.MustCompile(`(?m)\r$`), func(string) string { return "" }},
		{"prints colour codes", "stringif", regexp.MustCompile(`\x1b\[[\d;]*m`), func(string) string { return "" }},
	}
	// valueNotations are normalised after noise is removed.
	valueNotations = []notation{
		{"spells numbers differently", "digit", regexp.MustCompile(`\d+(\.\d+)?([eE][-+]?\d{1,3})?`), exactValue},
		{"uses another letter case", "stringif", word, strings.ToLower},
	}
)

func notationNamed(name string) notation {
	all := slices.Concat(controlNotations, valueNotations)
	return all[slices.IndexFunc(all, func(n notation) bool { return n.name == name })]
}

// exactValue returns a number as a reduced fraction, so that 1.50 and 15e-1 are equal.
func exactValue(number string) string {
	if value, ok := new(big.Rat).SetString(number); ok {
		return value.RatString()
	}
	return number
}

// normalizeNotations finds text that the two outputs write in different notations,
// and replaces it with its canonical form. It does so only if the outputs become
// more similar, and then adds a symptom.
func (f *failure) normalizeNotations(notations []notation) {
	for _, n := range notations {
		differing, description := n.compare(f.expected, f.actual)
		if len(differing) == 0 {
			continue
		}
		toCanonical := func(text string) string {
			if canonical := n.canonical(text); differing[canonical] {
				return canonical
			}
			return text
		}
		expected := spec.Normalize(n.pattern.ReplaceAllStringFunc(f.expected, toCanonical))
		actual := spec.Normalize(n.pattern.ReplaceAllStringFunc(f.actual, toCanonical))
		if tokenDistance(expected, actual) < tokenDistance(f.expected, f.actual) {
			s := symptom{otherNotation, n.name}
			f.symptoms = append(f.symptoms, s)
			f.descriptions[s] = description
			f.expected, f.actual = expected, actual
		}
	}
}

// tokenDistance counts the tokens that only one of two texts has.
func tokenDistance(a, b string) int {
	return len(subtract(tokensOf(a), tokensOf(b))) + len(subtract(tokensOf(b), tokensOf(a)))
}

// compare returns the canonical forms of the texts that the outputs write
// differently, and a description of one difference.
func (n notation) compare(expected, actual string) (differing map[string]bool, description string) {
	wanted, printed := n.pattern.FindAllString(expected, -1), n.pattern.FindAllString(actual, -1)
	missing := map[string]string{}
	for _, text := range subtract(wanted, printed) {
		missing[n.canonical(text)] = text
	}
	differing = map[string]bool{}
	for _, text := range subtract(printed, wanted) {
		switch canonical := n.canonical(text); {
		case canonical == "": // a control character, which has no counterpart in the expected output
			differing[canonical], description = true, n.name
		case missing[canonical] != "":
			differing[canonical] = true
			description = fmt.Sprintf("%s, as in %s instead of %s", n.name, quote(text), quote(missing[canonical]))
		}
	}
	return differing, description
}

var nonASCII = regexp.MustCompile(`[^\x00-\x7F]+`)

// onlyChangesNonASCII reports whether the outputs differ only where non-ASCII text is expected.
func (f *failure) onlyChangesNonASCII() bool {
	parts := nonASCII.Split(f.expected, -1)
	if len(parts) == 1 || f.expected == f.actual {
		return false
	}
	for i := range parts {
		parts[i] = regexp.QuoteMeta(parts[i])
	}
	matches, _ := regexp.MatchString(`\A`+strings.Join(parts, ".*")+`\z`, f.actual) // a pattern that is too large matches nothing
	return matches
}
