package runner

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A spelling is a kind of text that can be written in several ways.
type spelling struct {
	name      string // for a summary
	keyword   string // a word that the rule for this spelling probably holds
	pattern   *regexp.Regexp
	canonical func(string) string // equal for texts that differ only in spelling
}

var (
	// controlSpellings touch every line, so they are removed before noise lines are looked for.
	controlSpellings = []spelling{
		{"ends lines with CR LF", "newline", regexp.MustCompile(`(?m)\r$`), func(string) string { return "" }},
		{"prints colour codes", "stringif", regexp.MustCompile(`\x1b\[[\d;]*m`), func(string) string { return "" }},
	}
	valueSpellings = []spelling{
		{"spells numbers differently", "digit", regexp.MustCompile(`\d+(\.\d+)?([eE][-+]?\d{1,3})?`), exactValue},
		{"uses another letter case", "stringif", word, strings.ToLower},
	}
)

func spellingNamed(name string) spelling {
	all := slices.Concat(controlSpellings, valueSpellings)
	return all[slices.IndexFunc(all, func(sp spelling) bool { return sp.name == name })]
}

func exactValue(number string) string {
	if value, ok := new(big.Rat).SetString(number); ok {
		return value.RatString()
	}
	return number
}

// removeRespellings gives both outputs the canonical form of each text that they spell differently.
func (f *failure) removeRespellings(spellings []spelling) {
	for _, sp := range spellings {
		differing, sample := sp.compare(f.expected, f.actual)
		if len(differing) == 0 {
			continue
		}
		respell := func(text string) string {
			if canonical := sp.canonical(text); differing[canonical] {
				return canonical
			}
			return text
		}
		expected := spec.Normalize(sp.pattern.ReplaceAllStringFunc(f.expected, respell))
		actual := spec.Normalize(sp.pattern.ReplaceAllStringFunc(f.actual, respell))
		if tokenDistance(expected, actual) < tokenDistance(f.expected, f.actual) {
			s := symptom{respelled, sp.name}
			f.symptoms, f.samples[s] = append(f.symptoms, s), sample
			f.expected, f.actual = expected, actual
		}
	}
}

// tokenDistance counts the tokens that only one of two texts has.
func tokenDistance(a, b string) int {
	return len(surplus(tokensOf(a), tokensOf(b))) + len(surplus(tokensOf(b), tokensOf(a)))
}

// compare returns the canonical forms of what the outputs spell differently, and describes one such place.
func (sp spelling) compare(expected, actual string) (differing map[string]bool, sample string) {
	wanted, printed := sp.pattern.FindAllString(expected, -1), sp.pattern.FindAllString(actual, -1)
	missing := map[string]string{}
	for _, text := range surplus(wanted, printed) {
		missing[sp.canonical(text)] = text
	}
	differing = map[string]bool{}
	for _, text := range surplus(printed, wanted) {
		switch canonical := sp.canonical(text); {
		case canonical == "":
			differing[canonical], sample = true, sp.name
		case missing[canonical] != "":
			differing[canonical] = true
			sample = fmt.Sprintf("%s, as in %s instead of %s", sp.name, quote(text), quote(missing[canonical]))
		}
	}
	return differing, sample
}

var nonASCII = regexp.MustCompile(`[^\x00-\x7F]+`)

// onlyChangesNonASCII reports whether the outputs differ just where text beyond ASCII is expected.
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
