package runner

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A spelling is a kind of text that can be written in several ways.
type spelling struct {
	name      string // for a summary
	keyword   string // a word that the rule for this spelling probably holds
	pattern   *regexp.Regexp
	canonical func(string) string // equal for texts that differ only in spelling
	shownBy   string              // if not empty, a wrong spelling holds one of these characters
}

var spellings = []spelling{
	{name: "ends lines with CR LF", keyword: "newline", pattern: regexp.MustCompile(`(?m)\r$`), canonical: func(string) string { return "" }},
	{name: "prints colour codes", keyword: "stringif", pattern: regexp.MustCompile(`\x1b\[[\d;]*m`), canonical: func(string) string { return "" }},
	{name: "spells numbers differently", keyword: "digit", pattern: regexp.MustCompile(`\d+(\.\d+)?([eE][-+]?\d{1,3})?`), canonical: exactValue},
	{name: "uses another letter case", keyword: "stringif", pattern: word, canonical: strings.ToLower},
	{
		name: "garbles characters beyond ASCII", keyword: "utf-8", pattern: regexp.MustCompile(`([^\x00-\x7F]|\?|\\x[89A-F][0-9A-F])+`),
		canonical: func(string) string { return "?" }, shownBy: "?\uFFFD\\",
	},
}

func exactValue(number string) string {
	if value, ok := new(big.Rat).SetString(number); ok {
		return value.RatString()
	}
	return number
}

// removeRespellings gives both outputs the canonical form of each spelling in which they differ.
func (f *failure) removeRespellings() {
	for _, sp := range spellings {
		sample, differs := sp.compare(f.expected, f.actual)
		if !differs {
			continue
		}
		expected := spec.Normalize(sp.pattern.ReplaceAllStringFunc(f.expected, sp.canonical))
		actual := spec.Normalize(sp.pattern.ReplaceAllStringFunc(f.actual, sp.canonical))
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

// compare reports whether actual spells something otherwise than expected does, and describes one such place.
func (sp spelling) compare(expected, actual string) (sample string, differs bool) {
	wanted, printed := sp.pattern.FindAllString(expected, -1), sp.pattern.FindAllString(actual, -1)
	missing := map[string]string{}
	for _, text := range surplus(wanted, printed) {
		missing[sp.canonical(text)] = text
	}
	for _, text := range surplus(printed, wanted) {
		switch canonical := sp.canonical(text); {
		case canonical == "":
			return sp.name, true
		case missing[canonical] != "" && (sp.shownBy == "" || strings.ContainsAny(text, sp.shownBy)):
			return fmt.Sprintf("%s, as in %s instead of %s", sp.name, quote(text), quote(missing[canonical])), true
		}
	}
	return "", false
}
