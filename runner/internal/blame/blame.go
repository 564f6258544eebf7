// Package blame works out, from which examples pass and which features they
// use, the few features whose absence would explain the failures.
package blame

import (
	"cmp"
	"maps"
	"slices"
)

// An Example is one distinct example.
type Example struct {
	Passed bool
	Uses   []string
	About  []string // those of Uses that its section specifies
}

// A Culprit is a feature that is missing or broken.
type Culprit struct {
	Feature string
	Frees   []int // the failing examples that nothing else stands in the way of
}

// Find returns the culprits, first the one that frees the most examples.
func Find(examples []Example) []Culprit {
	b := newBlaming(examples)
	b.accuse(func(e evidence) bool { return e.passes == 0 })
	if b.isYoung() {
		// What has never been seen to work is then more likely unwritten than hidden by another gap.
		for _, feature := range b.features {
			if b.passes[feature] == 0 && !slices.Contains(b.culprits, feature) {
				b.add(feature)
			}
		}
		// A rare pass is then luck, as when ++a is read as two signs.
		b.accuse(func(e evidence) bool { return e.failureRate() >= 0.8 })
		b.accuse(evidence.isBroken)
		return b.rank()
	}
	b.accuse(evidence.isBroken)
	b.acquitBystanders()
	return b.rank()
}

type blaming struct {
	examples []Example
	features []string
	passes   map[string]int
	failures map[string][]int
	culprits []string
	causes   []int // for each example, how many culprits it uses
}

func newBlaming(examples []Example) *blaming {
	b := &blaming{examples: examples, passes: map[string]int{}, failures: map[string][]int{}, causes: make([]int, len(examples))}
	for i, e := range examples {
		for _, feature := range e.Uses {
			if e.Passed {
				b.passes[feature]++
			} else {
				b.failures[feature] = append(b.failures[feature], i)
			}
		}
	}
	b.features = slices.Sorted(maps.Keys(b.failures))
	return b
}

// evidence is what speaks for and against a feature, among the examples whose
// failure is not explained yet.
type evidence struct {
	failures, passes int
	atHome           int // of the failures, those in the feature's own section
}

func (b *blaming) evidence(feature string) evidence {
	e := evidence{passes: b.passes[feature]}
	for _, i := range b.failures[feature] {
		if b.causes[i] > 0 {
			continue
		}
		e.failures++
		if slices.Contains(b.examples[i].About, feature) {
			e.atHome++
		}
	}
	return e
}

func (e evidence) failureRate() float64 { return float64(e.failures) / float64(e.failures+e.passes) }

func (e evidence) isBroken() bool { return e.failureRate() >= 0.5 || e.atHome > 0 }

// weight prefers a feature that fails wherever it is used to one that is merely everywhere.
func (e evidence) weight() float64 { return float64(e.failures) * e.failureRate() * e.failureRate() }

// accuse adds, one at a time, the suspect that best explains what is still unexplained.
func (b *blaming) accuse(isSuspect func(evidence) bool) {
	for {
		var best evidence
		culprit := ""
		for _, feature := range b.features {
			e := b.evidence(feature)
			if e.failures == 0 || !isSuspect(e) {
				continue
			}
			if culprit == "" || cmp.Or(cmp.Compare(e.weight(), best.weight()), cmp.Compare(e.atHome, best.atHome)) > 0 {
				best, culprit = e, feature
			}
		}
		if culprit == "" {
			return
		}
		b.add(culprit)
	}
}

func (b *blaming) add(feature string) {
	if b.passes[feature] > b.evidence(feature).failures {
		// A feature that mostly works is no obstacle to an example that has a better excuse.
		b.failures[feature] = slices.DeleteFunc(b.failures[feature], func(i int) bool { return b.causes[i] > 0 })
	}
	b.culprits = append(b.culprits, feature)
	for _, i := range b.failures[feature] {
		b.causes[i]++
	}
}

// isYoung reports whether the implementation lacks a good part of what could be tried alone.
func (b *blaming) isYoung() bool { return len(b.culprits) > 3 && len(b.culprits)*8 > len(b.passes) }

// acquitBystanders drops the culprits that fail only in another's company.
func (b *blaming) acquitBystanders() {
	slices.SortStableFunc(b.culprits, func(x, y string) int { return len(b.failures[x]) - len(b.failures[y]) })
	b.culprits = slices.DeleteFunc(b.culprits, func(feature string) bool {
		if len(b.frees(feature)) > 0 {
			return false
		}
		for _, i := range b.failures[feature] {
			b.causes[i]--
		}
		return true
	})
}

func (b *blaming) frees(feature string) []int {
	return slices.DeleteFunc(slices.Clone(b.failures[feature]), func(i int) bool { return b.causes[i] > 1 })
}

func (b *blaming) rank() (culprits []Culprit) {
	for _, feature := range b.culprits {
		if frees := b.frees(feature); len(frees) > 0 {
			culprits = append(culprits, Culprit{feature, frees})
		}
	}
	slices.SortFunc(culprits, func(x, y Culprit) int {
		return cmp.Or(
			len(y.Frees)-len(x.Frees),
			b.passes[x.Feature]-b.passes[y.Feature],
			len(b.failures[y.Feature])-len(b.failures[x.Feature]),
			cmp.Compare(x.Feature, y.Feature))
	})
	return culprits
}
