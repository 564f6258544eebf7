package runner

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// This file groups failures with a greedy algorithm:
//
//  1. Compute a few keys for each failure from its symptoms.
//  2. Ignore the keys that failures could share by chance (isOneCause).
//  3. Take the key that the most failures share. They form a group.
//  4. Repeat from 2 with the remaining failures.

// A group is the failures of one Cause.
type group struct {
	groupKey
	failures []*failure
	symptoms []symptom // the shared symptoms, if hasEqualSymptoms is true

	sideEffects []*failure // see absorbSideEffects
}

// A groupKey is something that failures can have in common.
type groupKey struct {
	kind keyKind
	text string
}

// A keyKind says what the failures of a group have in common. If two possible groups
// have the same size, the kind that is declared first wins.
//
// Equal symptoms have two kinds, so that they can win or lose a tie with byMessage.
// They win (bySymptomsNothingMissing) if the program did not stop early, because
// they then describe the bug better than a message does. Otherwise they lose (bySymptoms).
type keyKind int

const (
	bySymptomsNothingMissing keyKind = iota // all the symptoms, and no expected token is missing
	byMessage                               // the ending and the error message
	byMissingLines                          // the ending, and the fact that some output is missing
	byExtraLines                            // the output is correct except for extra lines
	bySymptoms                              // all the symptoms
	byNonASCII                              // only non-ASCII text is wrong
	byMessageForm                           // the ending, and the error message without the words of the command
	bySection                               // all the symptoms, and the section
	singleFailure                           // nothing: the group has only one failure
)

// minLargeGroup is how many failures must share an unspecific symptom, such as a missing
// line, to count as one cause. Fewer failures could share it by chance.
const minLargeGroup = 5

// A grouper sorts a run's failures into groups.
type grouper struct {
	ungrouped []*failure
	groups    []group

	vocabulary map[string]bool // the tokens of all expected outputs
	passes     map[string]int  // for each token, how many distinct passing examples expect it

	nonASCIIPasses int // how many distinct passing examples expect non-ASCII text
}

// groupFailures groups the results that are Fail or Known. The expected outputs of
// examples are used to tell normal tokens from unusual ones.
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
			passedEarlier := !ran && run.OnlyFailed
			g.countTokens(e.Expected, isPass || passedEarlier)
		}
	}
	noise := findNoise(g.ungrouped)
	for _, f := range g.ungrouped {
		g.countTokens(f.expected, false)
		f.findSymptoms(noise)
	}
	g.groupBy((*failure).strictKeys)
	g.groupBy((*failure).looseKeys)
	for _, f := range g.ungrouped {
		g.groups = append(g.groups, group{groupKey: groupKey{kind: singleFailure}, failures: []*failure{f}, symptoms: f.symptoms})
	}
	resultCount := run.Totals.All()
	if run.OnlyFailed {
		resultCount += run.LeftOut
	}
	g.absorbSideEffects(resultCount)
	return g.groups
}

// absorbSideEffects handles a bug that changes the output of most examples, such as
// a banner. If an example processes that output, as in `xa 1 | wc -l`, the bug can
// cause any symptom. So a group that has only such examples is merged into the
// bug's group. Only g.groups[0], the group that was formed first, is tested for
// such a bug. resultCount is the size of the whole run.
func (g *grouper) absorbSideEffects(resultCount int) {
	first := g.groups[0]
	isMajority := len(first.results())*2 > resultCount
	changesMostOutput := first.failures[0].ending == "" && len(first.failures) >= minLargeGroup && isMajority
	if !changesMostOutput || !first.isFeatureIndependent() {
		return
	}
	isUnrelated := func(f *failure) bool { return !f.processesOutput() || f.crashesOrHangs() }
	kept := g.groups[:1]
	for _, other := range g.groups[1:] {
		if slices.ContainsFunc(other.failures, isUnrelated) {
			kept = append(kept, other)
		} else {
			kept[0].sideEffects = append(kept[0].sideEffects, other.failures...)
		}
	}
	g.groups = kept
}

// results returns the results of all the failures in the group, including side effects.
func (g group) results() (results []*Result) {
	for _, f := range slices.Concat(g.failures, g.sideEffects) {
		results = append(results, f.results...)
	}
	return results
}

// countTokens adds the tokens of an expected output to the grouper's statistics.
func (g *grouper) countTokens(expected string, passed bool) {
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

// failures returns the results that are Fail or Known. An example and its
// translations become one failure if they failed in the same way.
func (run *Run) failures() (failures []*failure) {
	seen := map[[4]string]*failure{}
	for i := range run.Results {
		r := &run.Results[i]
		isFailure := r.Status == Fail || r.Status == Known
		if !isFailure || r.Detail == nil {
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

// strictKeys returns keys that are strong evidence: failures with different causes rarely share them.
func (f *failure) strictKeys() []groupKey {
	keys := []groupKey{{bySymptoms, fmt.Sprint(f.symptoms)}}
	// An error message usually means that the program stopped early. The exceptions are
	// a message from a crash, and a message that is only printed to the wrong stream.
	stoppedWithError := f.message != "" && !f.crashesOrHangs() && !f.has(errorsOnStdout)
	if !f.has(removedToken) && !stoppedWithError {
		keys[0].kind = bySymptomsNothingMissing
	}
	cutShortByCrash := f.crashesOrHangs() && f.has(removedToken) && !f.has(addedToken)
	switch {
	case f.message != "" && !f.has(errorsOnStdout):
		keys = append(keys, groupKey{byMessage, f.ending + "\n" + mask(f.message)})
	case f.onlyDropsLines() || cutShortByCrash:
		keys = append(keys, groupKey{byMissingLines, f.ending})
	}
	if f.ending == "" && f.message == "" && f.onlyChangesNonASCII() {
		keys = append(keys, groupKey{kind: byNonASCII})
	}
	if f.onlyAddsLines() && f.ending == "" {
		keys = append(keys, groupKey{kind: byExtraLines})
	}
	return keys
}

// looseKeys returns weaker keys, for the failures that strictKeys did not put in a group.
func (f *failure) looseKeys() []groupKey {
	keys := []groupKey{{bySection, fmt.Sprint(f.symptoms, sectionKey(f.results[0]))}}
	if f.message != "" {
		commandWords := counts(word.FindAllString(f.results[0].Command, -1))
		form := slices.DeleteFunc(word.FindAllString(mask(f.message), -1), func(w string) bool { return commandWords[w] > 0 })
		keys = append(keys, groupKey{byMessageForm, f.ending + "\n" + strings.Join(form, " ")})
	}
	return keys
}

// groupBy forms groups from the ungrouped failures that share a key, largest group first.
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
			return cmp.Or(len(sharing[b])-len(sharing[a]), cmp.Compare(a.kind, b.kind), cmp.Compare(a.text, b.text))
		})
		formed := group{groupKey: key, failures: sharing[key], symptoms: sharing[key][0].symptoms}
		g.groups = append(g.groups, formed)
		g.ungrouped = slices.DeleteFunc(g.ungrouped, func(f *failure) bool { return slices.Contains(keys[f], key) })
		if !formed.hasEqualSymptoms() {
			continue
		}
		// A failure that has these symptoms and others probably has a second cause.
		// Group it by its other symptoms.
		for _, f := range g.ungrouped {
			if f.removeSymptoms(formed.symptoms) {
				keys[f] = keysOf(f)
			}
		}
	}
}

func (g group) hasEqualSymptoms() bool {
	return g.kind == bySymptoms || g.kind == bySymptomsNothingMissing
}

// removeSymptoms removes from f the symptoms that an earlier group has explained, if f
// has all of them and at least one other. It reports whether it removed them.
func (f *failure) removeSymptoms(explained []symptom) bool {
	rest := slices.DeleteFunc(slices.Clone(f.symptoms), func(s symptom) bool { return slices.Contains(explained, s) })
	if len(rest) == 0 || len(rest)+len(explained) != len(f.symptoms) {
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
	switch key.kind {
	case byMessage, bySection:
		return true
	case byMissingLines:
		return failures[0].ending != "" || len(failures) >= minLargeGroup
	case byExtraLines: // do not count the failures that errorsOnStdout already explains
		return countFunc(failures, func(f *failure) bool { return !f.has(errorsOnStdout) }) >= minLargeGroup
	case byNonASCII:
		// Unrelated bugs can also change non-ASCII text, but then most examples with such text still pass.
		const maxPassesPerFailure = 4
		return len(failures) >= minLargeGroup && len(failures)*maxPassesPerFailure >= g.nonASCIIPasses
	case byMessageForm:
		return len(failures) >= minLargeGroup
	}
	return g.areSymptomsDistinctive(failures)
}

// areSymptomsDistinctive reports whether failures with equal symptoms are unlikely to share them by chance.
func (g *grouper) areSymptomsDistinctive(failures []*failure) bool {
	first := failures[0]
	fewestPasses := -1 // the smallest g.passes of a removed token; -1 if no token was removed
	for _, s := range first.symptoms {
		switch {
		case s.kind == addedToken && s.text != anyNumber && word.MatchString(s.text) && !g.vocabulary[s.text]:
			return true // a word that no example expects
		case s.kind == removedToken && (fewestPasses < 0 || g.passes[s.text] < fewestPasses):
			fewestPasses = g.passes[s.text]
		}
	}
	if !first.has(removedToken) && !first.has(addedToken) && !first.has(reordered) {
		return len(first.symptoms) > 0 // a bad ending, noise or a notation is distinctive by itself
	}
	if first.has(reordered) { // many unrelated bugs change the order, so require failures in many pages
		const minPages = 5
		return countPages(failures) >= minPages
	}
	if slices.Contains(first.symptoms, symptom{addedToken, anyNumber}) {
		const minFailures = 25 // high, because any bug that adds an item to a list of numbers has this symptom
		return len(failures) >= minFailures
	}
	// Unrelated bugs can change a value in the same way, such as TRUE into FALSE. So a
	// changed value is one cause only if it is wrong at least as often as it is correct.
	return len(failures) >= minLargeGroup && (len(failures) >= fewestPasses || !first.changesValue())
}

func countFunc(failures []*failure, test func(*failure) bool) int {
	count := 0
	for _, f := range failures {
		if test(f) {
			count++
		}
	}
	return count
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

// isFeatureIndependent reports whether the group's examples fail only because of one
// bug that is unrelated to the language features that they use.
func (g group) isFeatureIndependent() bool {
	ending := g.failures[0].ending
	switch g.kind {
	case bySymptomsNothingMissing, bySymptoms:
		// A timeout, or an error where status 0 is expected, can also come from a missing feature.
		return !timeoutReason.MatchString(ending) && !strings.HasSuffix(ending, ", not 0")
	case byExtraLines, byNonASCII:
		return true
	case byMissingLines:
		// With a missing feature, an example usually prints nothing. If nearly all the
		// multi-line examples still print something, the bug is that output is lost.
		multiLine := countFunc(g.failures, func(f *failure) bool { return len(linesOf(f.expected)) > 1 })
		partial := countFunc(g.failures, func(f *failure) bool { return f.actual != "" })
		const minPercent = 90
		return ending == "" && partial >= minLargeGroup && partial*100 >= multiLine*minPercent
	}
	return false
}

func (g group) smallest() *failure {
	return slices.MinFunc(g.failures, func(a, b *failure) int { return len(a.results[0].Command) - len(b.results[0].Command) })
}

func sectionKey(r *Result) string { return r.File + "\x00" + strings.Join(r.Section, "\x00") }
