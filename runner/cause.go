package runner

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A Cause is a set of failures that go wrong in the same way.
type Cause struct {
	Summary  string   `json:"summary"`           // what goes wrong, in one line
	Examples []string `json:"examples"`          // ids, in document order, translations included
	Smallest string   `json:"smallest"`          // the id of the example with the shortest command
	Section  string   `json:"section,omitempty"` // the section that the failures most likely violate: cli.md#a-native-error
	Rule     string   `json:"rule,omitempty"`    // a paragraph of that section, in Markdown
}

// FindCauses sets run.Causes. Each result that is Fail or Known belongs to exactly
// one cause. pages are the pages of the run's examples. If pages is nil, or has
// changed since the run, a cause may have no Section.
func (run *Run) FindCauses(pages []*spec.Page) {
	run.Causes = nil
	position, sectionSizes := map[string]int{}, map[string]int{}
	for i := range run.Results {
		position[run.Results[i].ID] = i
		sectionSizes[sectionKey(&run.Results[i])]++
	}
	for _, g := range run.groupFailures(spec.Examples(pages)) {
		cause := Cause{Summary: g.summary(), Smallest: g.smallest().results[0].ID}
		for _, r := range g.results() {
			cause.Examples = append(cause.Examples, r.ID)
		}
		slices.SortFunc(cause.Examples, func(a, b string) int { return position[a] - position[b] })
		typical := g.likeliestRule(sectionSizes)
		cause.Section, cause.Rule = sectionLink(typical, pages), typical.Rule
		run.Causes = append(run.Causes, cause)
	}
	slices.SortStableFunc(run.Causes, func(a, b Cause) int {
		return cmp.Or(len(b.Examples)-len(a.Examples), position[a.Examples[0]]-position[b.Examples[0]])
	})
}

// summary says in one line what goes wrong in the group.
func (g group) summary() string {
	sample := g.clearest()
	var clauses []string
	// Omit the ending if an earlier group already explains it (see removeSymptoms).
	if sample.ending != "" && (!g.hasEqualSymptoms() || slices.Contains(g.symptoms, symptom{badEnding, sample.ending})) {
		clauses = append(clauses, sample.ending)
	}
	switch {
	case g.kind == byMessageForm:
		clauses = append(clauses, "prints messages such as "+quote(sample.message))
	case g.kind == byExtraLines:
		clauses = append(clauses, "prints extra lines, such as "+quote(sample.extraLines()[0]))
	case g.kind == byNonASCII:
		clauses = append(clauses, "garbles text beyond ASCII: "+describeChange(sample.expected, sample.actual))
	case g.kind == byMissingLines:
		clauses = append(clauses, "output is missing")
	case g.kind == byMessage, !g.hasEqualSymptoms() && sample.message != "":
		clauses = append(clauses, "prints "+quote(sample.message))
	case g.kind == singleFailure && sample.hasShortWrongAnswer():
		// The changed part alone, such as `[7]\n[y`, is harder to read than the whole.
		expected, actual := strings.TrimSuffix(sample.expected, "\n"), strings.TrimSuffix(sample.actual, "\n")
		clauses = append(clauses, "prints "+quote(actual)+" instead of "+quote(expected))
	default:
		clauses = append(clauses, sample.describe(g.symptoms)...)
	}
	return cmp.Or(strings.Join(clauses, "; "), sample.results[0].Reason)
}

// clearest returns the failure to quote in the summary: the one with the shortest difference.
func (g group) clearest() *failure {
	if !g.hasEqualSymptoms() {
		return g.smallest()
	}
	size := func(f *failure) int {
		expected, actual := changedPart(f.expected, f.actual)
		if g.kind == bySymptomsNothingMissing && f.ending != "" && f.printsStatus() {
			return 0 // prefer this failure, because its expected output shows the expected status
		}
		return len(expected) + len(actual)
	}
	return slices.MinFunc(g.failures, func(a, b *failure) int {
		return cmp.Or(size(a)-size(b), len(a.expected)-len(b.expected))
	})
}

// describe returns clauses for a summary: one for all the token symptoms together,
// and one for each other symptom. It ignores badEnding.
func (f *failure) describe(symptoms []symptom) (clauses []string) {
	changesTokens := false
	for _, s := range symptoms {
		switch s.kind {
		case noiseLine, otherNotation:
			clauses = append(clauses, f.descriptions[s])
		case errorsOnStdout:
			line := strings.TrimSpace(f.extraLines()[0])
			clauses = append(clauses, "prints on standard output while standard error is redirected, as in "+quote(line))
		case removedToken, addedToken, reordered:
			changesTokens = true
		}
	}
	if !changesTokens {
		return clauses
	}
	if slices.Equal(symptoms, []symptom{{kind: reordered}}) {
		return append(clauses, "changes the order: "+describeChange(f.expected, f.actual))
	}
	return append(clauses, describeChange(f.expected, f.actual))
}

// hasShortWrongAnswer reports whether f ended normally, with outputs short enough to quote whole.
func (f *failure) hasShortWrongAnswer() bool {
	const maxLength = 40 // bytes
	onlyTokensDiffer := f.ending == "" && len(f.descriptions) == 0 && !f.has(errorsOnStdout)
	return onlyTokensDiffer && f.expected != "" && f.actual != "" && max(len(f.expected), len(f.actual)) <= maxLength
}

func describeChange(expected, actual string) string {
	switch removed, added := changedPart(expected, actual); {
	case actual == "":
		return "prints nothing"
	case added == "":
		return "leaves out " + quote(removed)
	case removed == "":
		return "adds " + quote(added)
	default:
		return "prints " + quote(added) + " instead of " + quote(removed)
	}
}

// changedPart removes the common leading and trailing tokens from both texts, and returns the rest.
func changedPart(expected, actual string) (string, string) {
	a, b := tokensOf(expected), tokensOf(actual)
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return strings.Join(a, ""), strings.Join(b, "")
}

// quote formats output for a summary: shortened, on one line, and in backquotes.
func quote(output string) string {
	const maxLength = 100 // characters
	return "`" + shorten(strings.NewReplacer("\n", `\n`, "\r", `\r`, "\t", `\t`).Replace(output), maxLength) + "`"
}

func shorten(text string, maxLength int) string {
	if characters := []rune(text); len(characters) > maxLength {
		return string(characters[:maxLength]) + "..."
	}
	return text
}

// likeliestRule returns the result whose Rule the group most likely violates. It
// prefers a section in which most examples are in the group, and whose text contains
// the group's keywords. sectionSizes counts the run's results by sectionKey.
func (g group) likeliestRule(sectionSizes map[string]int) *Result {
	const enoughExamples = 3 // more failures than this in a section do not raise its score
	const keywordWeight = 2  // each keyword that is found multiplies the score by this
	failing, failingInPage := map[string]int{}, map[string]int{}
	for _, r := range g.results() {
		failing[sectionKey(r)]++
		failingInPage[r.File]++
	}
	keywords := g.keywords()
	score := func(f *failure) float64 {
		r := f.results[0]
		count := failing[sectionKey(r)]
		// With one added to the size, 9 failures of 10 are stronger evidence than 3 of 3.
		share := float64(count) / float64(sectionSizes[sectionKey(r)]+1)
		score := share * float64(min(count, enoughExamples))
		if f.ending == "" && !f.has(errorsOnStdout) {
			// For a wrongly printed value, prefer the page with the most failures: it probably
			// defines that value. This is not true of errors, which occur in every page.
			score *= math.Sqrt(float64(failingInPage[r.File]))
		}
		text := strings.ToLower(strings.Join(r.Section, " ") + " " + r.Rule)
		for _, keyword := range keywords {
			if strings.Contains(text, keyword) {
				score *= keywordWeight
			}
		}
		return score
	}
	return slices.MaxFunc(g.failures, func(a, b *failure) int {
		return cmp.Or(cmp.Compare(score(a), score(b)), len(b.results[0].Command)-len(a.results[0].Command))
	}).results[0]
}

// keywords returns words that the English text of the violated rule probably contains.
// They match substrings, so "stringif" matches "stringify" and "stringification".
func (g group) keywords() []string {
	aboutPrinting := []string{"print", "stringif", "newline"}
	switch {
	case !g.isFeatureIndependent():
		return nil
	case g.kind == byNonASCII:
		return []string{"utf-8", "standard output"}
	case !g.hasEqualSymptoms():
		return aboutPrinting
	}
	switch first := g.symptoms[0]; first.kind {
	case badEnding:
		return []string{"status", "error"}
	case errorsOnStdout:
		return []string{"standard error", "report"}
	case removedToken:
		return []string{"print", "stringif", "`" + strings.ToLower(first.text) + "`"}
	case otherNotation:
		return []string{"print", notationNamed(first.text).keyword}
	}
	return aboutPrinting
}

// sectionLink returns the section of a result as PAGE#ANCHOR, or "" if it is not in
// pages. It searches by headings, because line numbers and ids change more often.
func sectionLink(r *Result, pages []*spec.Page) string {
	for _, page := range pages {
		if page.File != r.File {
			continue
		}
		i := slices.IndexFunc(page.Sections, func(s spec.Section) bool { return slices.Equal(s.Path, r.Section) })
		switch {
		case i < 0:
		case page.Embedded:
			return path.Base(page.File) + "#" + page.Anchors()[i]
		default:
			return page.File + "#" + page.Anchors()[i]
		}
	}
	return ""
}
