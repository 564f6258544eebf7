// Package blame infers which features an implementation lacks, from the
// features that each example uses and whether the example passes.
//
// [Plan] has two stages. First it picks a small set of features whose absence
// would explain the failures (this file). Then it orders them, so that as many
// examples as possible pass early (steps.go).
package blame

import (
	"cmp"
	"maps"
	"slices"
)

// An Example is an example's result and features. Translations are not listed separately.
type Example struct {
	Outcome Outcome
	Uses    []string // the names of its features
	Topics  []string // the features in Uses that are defined in the example's own section
}

// An Outcome says what an example shows about its features.
type Outcome int

const (
	Failed Outcome = iota
	Passed
	NotRun // no information; for example, a filter excluded it
)

const (
	// A feature with this many passing examples is never considered missing.
	passesOfWorkingFeature = 100
	// A feature that has a passing example needs this many unexplained failures to be considered missing.
	minFailuresDespitePass = 3
	// A working feature would look missing if a filter selected only its few failures.
	// So ignore a feature that has more than this many NotRun examples for each failure.
	maxNotRunPerFailure = 10
)

// findMissing returns, for each example, the missing features that it needs.
func findMissing(examples []Example) (needs [][]string) {
	const highFailureRate, lowFailureRate = 0.8, 0.6
	s := newSearch(examples)
	s.pickGreedily(func(e evidence) bool { return e.passes == 0 })
	lacksMany := s.manyFeaturesMissing()
	if lacksMany {
		// When many features are missing, one that never passes is probably missing too,
		// even if other missing features already explain all of its failures.
		for _, feature := range s.features {
			if s.passes[feature] == 0 && s.ranEnough(feature) && !slices.Contains(s.missing, feature) {
				s.pick(feature)
			}
		}
		// A missing feature can still pass by accident, as when ++a is parsed as +(+a).
		s.pickGreedily(func(e evidence) bool { return e.failsAtLeast(highFailureRate) })
	}
	s.pickGreedily(func(e evidence) bool { return e.failsAtLeast(lowFailureRate) })
	if !lacksMany {
		s.dropRedundant()
	}
	return s.needs
}

// A search is the state of findMissing. missing lists the features that it has picked so far.
type search struct {
	examples       []Example
	features       []string         // those of the failing examples, sorted
	passes, notRun map[string]int   // for each feature, a number of examples
	failures       map[string][]int // for each feature, the indexes of its failing examples

	missing []string
	needs   [][]string // for each example, the missing features that explain its failure
}

func newSearch(examples []Example) *search {
	s := &search{
		examples: examples, needs: make([][]string, len(examples)),
		passes: map[string]int{}, notRun: map[string]int{}, failures: map[string][]int{},
	}
	for i, e := range examples {
		for _, feature := range e.Uses {
			switch e.Outcome {
			case Passed:
				s.passes[feature]++
			case NotRun:
				s.notRun[feature]++
			case Failed:
				s.failures[feature] = append(s.failures[feature], i)
			}
		}
	}
	s.features = slices.Sorted(maps.Keys(s.failures))
	return s
}

func (s *search) ranEnough(feature string) bool {
	return s.notRun[feature] <= len(s.failures[feature])*maxNotRunPerFailure
}

// evidence counts a feature's passes, and its failures that no missing feature explains yet.
type evidence struct {
	failures, passes     int
	failuresInOwnSection int
}

func (s *search) evidence(feature string) evidence {
	e := evidence{passes: s.passes[feature]}
	for _, i := range s.failures[feature] {
		if len(s.needs[i]) > 0 {
			continue
		}
		e.failures++
		if slices.Contains(s.examples[i].Topics, feature) {
			e.failuresInOwnSection++
		}
	}
	return e
}

func (e evidence) failureRate() float64 { return float64(e.failures) / float64(e.failures+e.passes) }

func (e evidence) failsAtLeast(rate float64) bool {
	return e.failures >= minFailuresDespitePass && e.passes < passesOfWorkingFeature && e.failureRate() >= rate
}

// weight uses the square of the failure rate, so that a feature that always fails ranks above one that is only common.
func (e evidence) weight() float64 { return float64(e.failures) * e.failureRate() * e.failureRate() }

// pickGreedily repeatedly picks the feature with the greatest weight for which isSuspect is true.
func (s *search) pickGreedily(isSuspect func(evidence) bool) {
	for {
		best, strongest := "", evidence{}
		for _, feature := range s.features {
			e := s.evidence(feature)
			if e.failures == 0 || !isSuspect(e) || !s.ranEnough(feature) {
				continue
			}
			order := cmp.Or(cmp.Compare(e.weight(), strongest.weight()), e.failuresInOwnSection-strongest.failuresInOwnSection)
			if best == "" || order > 0 {
				best, strongest = feature, e
			}
		}
		if best == "" {
			return
		}
		s.pick(best)
	}
}

func (s *search) pick(feature string) {
	s.missing = append(s.missing, feature)
	for _, i := range s.failures[feature] {
		s.needs[i] = append(s.needs[i], feature)
	}
}

// manyFeaturesMissing reports whether many features are missing, both in number and relative to those that work.
func (s *search) manyFeaturesMissing() bool {
	const few, workingPerMissing = 3, 8
	return len(s.missing) > few && len(s.missing)*workingPerMissing > len(s.passes)
}

// dropRedundant drops each missing feature whose failures all have another explanation. It tries
// those with the fewest failures first, so that it keeps the features that explain the most.
func (s *search) dropRedundant() {
	slices.SortStableFunc(s.missing, func(a, b string) int { return len(s.failures[a]) - len(s.failures[b]) })
	for _, feature := range s.missing {
		if slices.ContainsFunc(s.failures[feature], func(i int) bool { return len(s.needs[i]) == 1 }) {
			continue
		}
		for _, i := range s.failures[feature] {
			s.needs[i] = without(s.needs[i], feature)
		}
	}
}

func without(features []string, feature string) []string {
	return slices.DeleteFunc(features, func(other string) bool { return other == feature })
}
