package runner

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// This file sorts failures into groups. Each failure offers a few keys, made
// from its symptoms. The key that most failures share forms the first group,
// unless they could share it by chance; and so on with the failures that are left.

// A group is the failures of one Cause.
type group struct {
	groupKey
	failures []*failure
	symptoms []symptom // those that its failures share, if they are grouped by symptoms

	sideEffects []*failure // see absorbSideEffects
}

// A groupKey is something that failures can have in common.
type groupKey struct {
	basis basis
	text  string
}

// A basis is a kind of groupKey. Of two equally large groups, the one with the earlier basis is formed.
type basis int

const (
	byWholeAnswerSymptoms basis = iota // all the symptoms, where the whole answer was printed
	byMessage                          // the ending and the error message
	byMissingLines                     // the ending, and that some of the output is missing
	byExtraLines                       // that the right answer stands among other lines
	bySymptoms                         // all the symptoms
	byNonASCII                         // that only text beyond ASCII is wrong
	byMessageForm                      // the ending and the error message, without what it quotes from the command
	bySection                          // all the symptoms, and the section
	alone
)

// minWidespread is how many failures must share symptoms that could also be
// shared by chance, such as a missing line, to count as one cause.
const minWidespread = 5

// A grouper sorts a run's failures into groups.
type grouper struct {
	ungrouped []*failure
	groups    []group

	vocabulary map[string]bool // the tokens of all expected outputs
	passes     map[string]int  // by token, how many distinct examples expect it and pass

	nonASCIIPasses int // how many distinct examples expect text beyond ASCII and pass
}

// groupFailures groups the results that are Fail or Known. examples tell what output is ordinary.
func (run *Run) groupFailures(examples []spec.Example) []group {
	g := grouper{ungrouped: run.failures(), vocabulary: map[string]bool{}, passes: map[string]int{}}
	if len(g.ungrouped) == 0 {
		return nil
	}
	passed := map[string]bool{}
	for _, r := range run.Results {
		passed[r.ID] = r.Status.Passed()
	}
	seen := map[[2]string]bool{}
	for _, e := range examples {
		if key := [2]string{e.Command, e.Expected}; !seen[key] {
			seen[key] = true
			isPass, ran := passed[e.ID]
			g.learn(e.Expected, isPass || !ran && run.OnlyFailed)
		}
	}
	noise := findNoise(g.ungrouped)
	for _, f := range g.ungrouped {
		g.learn(f.expected, false)
		f.findSymptoms(noise)
	}
	g.groupBy((*failure).strictKeys)
	g.groupBy((*failure).looseKeys)
	for _, f := range g.ungrouped {
		g.groups = append(g.groups, group{groupKey: groupKey{basis: alone}, failures: []*failure{f}, symptoms: f.symptoms})
	}
	results := run.Totals.All()
	if run.OnlyFailed {
		results += run.LeftOut
	}
	g.absorbSideEffects(results)
	return g.groups
}

// absorbSideEffects handles a fault that changes the output of most examples,
// such as a banner. Where an example processes that output, as in `xa 1 | wc -l`,
// the fault can take any form. So the groups that hold only such examples join it.
func (g *grouper) absorbSideEffects(results int) {
	first := g.groups[0]
	changesMostOutput := first.failures[0].ending == "" && len(first.failures) >= minWidespread && len(first.results())*2 > results
	if !changesMostOutput || !first.isFeatureIndependent() {
		return
	}
	kept := g.groups[:1]
	for _, other := range g.groups[1:] {
		if slices.ContainsFunc(other.failures, func(f *failure) bool { return !f.processesOutput() || f.crashesOrHangs() }) {
			kept = append(kept, other)
		} else {
			kept[0].sideEffects = append(kept[0].sideEffects, other.failures...)
		}
	}
	g.groups = kept
}

// results returns those of every failure in the group, side effects included.
func (g group) results() (results []*Result) {
	for _, f := range slices.Concat(g.failures, g.sideEffects) {
		results = append(results, f.results...)
	}
	return results
}

// learn notes the tokens of an expected output.
func (g *grouper) learn(expected string, passed bool) {
	if passed && nonASCII.MatchString(expected) {
		g.nonASCIIPasses++
	}
	for _, text := range distinct(tokensOf(expected)) {
		g.vocabulary[text] = true
		if passed {
			g.passes[text]++
		}
	}
}

// failures returns the results that are Fail or Known, with those that are the same in every language joined.
func (run *Run) failures() (failures []*failure) {
	seen := map[[4]string]*failure{}
	for i := range run.Results {
		r := &run.Results[i]
		if r.Status != Fail && r.Status != Known || r.Detail == nil {
			continue
		}
		key := [4]string{r.Command, r.Expected, r.Actual, r.Reason}
		if f := seen[key]; f != nil {
			f.results = append(f.results, r)
			continue
		}
		seen[key] = newFailure(r)
		failures = append(failures, seen[key])
	}
	return failures
}

// strictKeys returns the keys that two failures seldom share unless they have one cause.
func (f *failure) strictKeys() []groupKey {
	keys := []groupKey{{bySymptoms, fmt.Sprint(f.symptoms)}}
	if !f.has(removedToken) && (f.message == "" || f.crashesOrHangs() || f.has(errorsOnStdout)) {
		keys[0].basis = byWholeAnswerSymptoms
	}
	switch {
	case f.message != "" && !f.has(errorsOnStdout):
		keys = append(keys, groupKey{byMessage, f.ending + "\n" + mask(f.message)})
	case f.onlyDropsLines(), f.crashesOrHangs() && f.has(removedToken) && !f.has(addedToken):
		keys = append(keys, groupKey{byMissingLines, f.ending})
	}
	if f.ending == "" && f.message == "" && f.onlyChangesNonASCII() {
		keys = append(keys, groupKey{basis: byNonASCII})
	}
	if f.onlyAddsLines() && f.ending == "" {
		keys = append(keys, groupKey{basis: byExtraLines})
	}
	return keys
}

// looseKeys returns the keys for the failures that strictKeys has left alone.
func (f *failure) looseKeys() []groupKey {
	keys := []groupKey{{bySection, fmt.Sprint(f.symptoms, sectionKey(f.results[0]))}}
	if f.message != "" {
		quoted := counts(word.FindAllString(f.results[0].Command, -1))
		form := slices.DeleteFunc(word.FindAllString(mask(f.message), -1), func(w string) bool { return quoted[w] > 0 })
		keys = append(keys, groupKey{byMessageForm, f.ending + "\n" + strings.Join(form, " ")})
	}
	return keys
}

// groupBy forms groups of the ungrouped failures that share a key, the largest first.
func (g *grouper) groupBy(keysOf func(*failure) []groupKey) {
	keys := map[*failure][]groupKey{}
	for _, f := range g.ungrouped {
		keys[f] = keysOf(f)
	}
	for {
		sharing := map[groupKey][]*failure{}
		for _, f := range g.ungrouped {
			for _, key := range keys[f] {
				sharing[key] = append(sharing[key], f)
			}
		}
		maps.DeleteFunc(sharing, func(key groupKey, failures []*failure) bool { return !g.isOneCause(key, failures) })
		if len(sharing) == 0 {
			return
		}
		key := slices.MinFunc(slices.Collect(maps.Keys(sharing)), func(a, b groupKey) int {
			return cmp.Or(len(sharing[b])-len(sharing[a]), cmp.Compare(a.basis, b.basis), cmp.Compare(a.text, b.text))
		})
		formed := group{groupKey: key, failures: sharing[key], symptoms: sharing[key][0].symptoms}
		g.groups = append(g.groups, formed)
		g.ungrouped = slices.DeleteFunc(g.ungrouped, func(f *failure) bool { return slices.Contains(keys[f], key) })
		if !formed.hasEqualSymptoms() {
			continue
		}
		// A failure with these symptoms and more has a second cause, which the rest of its symptoms show.
		for _, f := range g.ungrouped {
			if f.discount(formed.symptoms) {
				keys[f] = keysOf(f)
			}
		}
	}
}

func (g group) hasEqualSymptoms() bool {
	return g.basis == bySymptoms || g.basis == byWholeAnswerSymptoms
}

// discount removes the symptoms of a known cause from f, and reports whether f had them all.
func (f *failure) discount(known []symptom) bool {
	rest := slices.DeleteFunc(slices.Clone(f.symptoms), func(s symptom) bool { return slices.Contains(known, s) })
	if len(rest) == 0 || len(rest)+len(known) != len(f.symptoms) {
		return false
	}
	f.symptoms = rest
	return true
}

// isOneCause reports whether failures are unlikely to share a key by chance.
func (g *grouper) isOneCause(key groupKey, failures []*failure) bool {
	if len(failures) < 2 {
		return false
	}
	switch key.basis {
	case byMessage, bySection:
		return true
	case byMissingLines:
		return failures[0].ending != "" || len(failures) >= minWidespread
	case byExtraLines: // errorsOnStdout is a better explanation, if it covers nearly all
		return countFunc(failures, func(f *failure) bool { return !f.has(errorsOnStdout) }) >= minWidespread
	case byNonASCII:
		// Unrelated bugs also show in such text, but then most of it is printed rightly.
		const maxPassesPerFailure = 4
		return len(failures) >= minWidespread && len(failures)*maxPassesPerFailure >= g.nonASCIIPasses
	case byMessageForm:
		return len(failures) >= minWidespread
	}
	return g.areSymptomsDistinctive(failures)
}

// areSymptomsDistinctive is isOneCause for failures with equal symptoms.
func (g *grouper) areSymptomsDistinctive(failures []*failure) bool {
	first := failures[0]
	fewestPasses := -1 // of the tokens that are missing
	for _, s := range first.symptoms {
		switch {
		case s.kind == addedToken && s.text != anyNumber && word.MatchString(s.text) && !g.vocabulary[s.text]:
			return true // a word that no example expects
		case s.kind == removedToken && (fewestPasses < 0 || g.passes[s.text] < fewestPasses):
			fewestPasses = g.passes[s.text]
		}
	}
	if !first.has(removedToken) && !first.has(addedToken) && !first.has(reordered) {
		return len(first.symptoms) > 0 // an ending, noise or a spelling
	}
	if first.has(reordered) { // every sort, reversal and insertion that goes wrong has this symptom
		return countPages(failures) >= minWidespread
	}
	if slices.Contains(first.symptoms, symptom{addedToken, anyNumber}) { // every list with an item too many has this symptom
		return len(failures) >= minWidespread*minWidespread
	}
	// Unrelated bugs all turn TRUE into FALSE, but then TRUE is printed rightly more often than not.
	return len(failures) >= minWidespread && (len(failures) >= fewestPasses || !first.changesValue())
}

func countFunc(failures []*failure, test func(*failure) bool) int {
	return len(failures) - len(slices.DeleteFunc(slices.Clone(failures), test))
}

func countPages(failures []*failure) int {
	pages := map[string]bool{}
	for _, f := range failures {
		pages[f.results[0].File] = true
	}
	return len(pages)
}

// changesValue reports whether only words and numbers have changed, and no punctuation.
func (f *failure) changesValue() bool {
	return !slices.ContainsFunc(f.symptoms, func(s symptom) bool {
		return (s.kind == removedToken || s.kind == addedToken) && !word.MatchString(s.text) && !isNumber(s.text)
	})
}

// isFeatureIndependent reports whether the group's examples would pass but for
// one fault that has nothing to do with their features.
func (g group) isFeatureIndependent() bool {
	ending := g.failures[0].ending
	switch g.basis {
	case byWholeAnswerSymptoms, bySymptoms:
		// A missing feature also hangs, or fails where a status of 0 is expected.
		return !timeoutReason.MatchString(ending) && !strings.HasSuffix(ending, ", not 0")
	case byExtraLines, byNonASCII:
		return true
	case byMissingLines:
		// A missing feature mostly prints nothing. Lines are being lost if nine in
		// ten of the examples that expect several still print some.
		long := countFunc(g.failures, func(f *failure) bool { return len(linesOf(f.expected)) > 1 })
		partial := countFunc(g.failures, func(f *failure) bool { return f.actual != "" })
		return ending == "" && partial >= minWidespread && partial*10 >= long*9
	}
	return false
}

func (g group) smallest() *failure {
	return slices.MinFunc(g.failures, func(a, b *failure) int { return len(a.results[0].Command) - len(b.results[0].Command) })
}

func sectionKey(r *Result) string { return r.File + "\x00" + strings.Join(r.Section, "\x00") }
