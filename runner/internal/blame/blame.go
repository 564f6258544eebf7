// Package blame works out which features an implementation lacks, from the
// features that each example uses and whether it passes.
//
// [Plan] does so in two stages. It first picks a small set of features whose
// absence would explain the failures (this file). It then orders them, so that
// each step of building lets as many examples pass as it can (steps.go).
package blame

import (
	"cmp"
	"maps"
	"slices"
)

// An Example is one example, with its translations counted once.
type Example struct {
	Outcome Outcome
	Uses    []string // the names of its features
	Topics  []string // those of Uses that the example's own section specifies
}

// An Outcome says what an example shows about its features.
type Outcome int

const (
	Failed Outcome = iota
	Passed
	NotRun // it shows nothing, as when a filter left it out
)

const (
	// A feature with this many passing examples works, whatever else fails.
	passesOfWorkingFeature = 100
	// A feature that has passed is suspected only after this many unexplained failures.
	minFailuresAfterPass = 3
	// A filter can choose just the few failures of a feature that works. So a
	// feature is suspected only if it has a failure for this many examples left out.
	maxNotRunPerFailure = 10
)

// findMissing returns, for each example, the missing features that it needs.
func findMissing(examples []Example) (needs [][]string) {
	s := newSearch(examples)
	s.pickGreedily(func(e evidence) bool { return e.passes == 0 })
	isEarly := s.manyFeaturesMissing()
	if isEarly {
		// A feature that never passes is then probably not written yet, even if
		// each of its examples also needs a feature that was picked already.
		for _, feature := range s.features {
			if s.passes[feature] == 0 && s.wasTried(feature) && !slices.Contains(s.missing, feature) {
				s.pick(feature)
			}
		}
		// A rare pass is then an accident, as when ++a is read as two signs.
		s.pickGreedily(func(e evidence) bool { return e.failsAtLeast(0.8) })
	}
	s.pickGreedily(func(e evidence) bool { return e.failsAtLeast(0.6) })
	if !isEarly {
		s.dropRedundant()
	}
	return s.needs
}

// A search holds the features that are taken to be missing so far.
type search struct {
	examples       []Example
	features       []string // those of the failing examples, sorted
	passes, notRun map[string]int
	failures       map[string][]int // by feature, indexes of examples

	missing []string
	needs   [][]string // by example, the missing features that explain its failure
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

func (s *search) wasTried(feature string) bool {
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
	return e.failures >= minFailuresAfterPass && e.passes < passesOfWorkingFeature && e.failureRate() >= rate
}

// weight ranks a feature that fails wherever it is used above one that is only used a lot.
func (e evidence) weight() float64 { return float64(e.failures) * e.failureRate() * e.failureRate() }

// pickGreedily picks the suspect with the greatest weight, again and again, until no suspect is left.
func (s *search) pickGreedily(isSuspect func(evidence) bool) {
	for {
		best, strongest := "", evidence{}
		for _, feature := range s.features {
			e := s.evidence(feature)
			if e.failures == 0 || !isSuspect(e) || !s.wasTried(feature) {
				continue
			}
			if best == "" || cmp.Or(cmp.Compare(e.weight(), strongest.weight()), e.failuresInOwnSection-strongest.failuresInOwnSection) > 0 {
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

// manyFeaturesMissing reports whether the implementation is at an early stage:
// it lacks more than a few features, and more than one for every eight that work.
func (s *search) manyFeaturesMissing() bool {
	const few, workingPerMissing = 3, 8
	return len(s.missing) > few && len(s.missing)*workingPerMissing > len(s.passes)
}

// dropRedundant drops each missing feature whose failures all have another explanation.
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
