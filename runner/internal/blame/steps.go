package blame

import (
	"maps"
	"slices"
)

// An Item is one feature to implement. Examples are given by their index.
type Item struct {
	Feature  string
	Step     int   // counted from 1; items with the same Step should be implemented together
	Unblocks []int // the failing examples for which this is the last missing feature
	NeededBy []int // all the failing examples that need this feature
}

const (
	shareOfStep     = 0.1 // a step ends when it unblocks this share of the failures
	maxItemsPerStep = 16  // or when it has this many items and unblocks any failure
	fewItems        = 4   // in a plan with at most this many items, each item is a step
)

// Plan returns the missing features in the recommended order of implementation.
func Plan(examples []Example) (items []Item) {
	needs, failures := findMissing(examples), 0
	for _, e := range examples {
		if e.Outcome == Failed {
			failures++
		}
	}
	step, itemsInStep, unblockedInStep := 1, 0, 0
	for feature := mostNeeded(needs); feature != ""; feature = mostNeeded(needs) {
		item := Item{Feature: feature, Step: step}
		for i := range needs {
			if !slices.Contains(needs[i], feature) {
				continue
			}
			item.NeededBy = append(item.NeededBy, i)
			if needs[i] = without(needs[i], feature); len(needs[i]) == 0 {
				item.Unblocks = append(item.Unblocks, i)
			}
		}
		items = append(items, item)
		itemsInStep, unblockedInStep = itemsInStep+1, unblockedInStep+len(item.Unblocks)
		isFull := itemsInStep >= maxItemsPerStep && unblockedInStep > 0
		if isFull || float64(unblockedInStep) >= shareOfStep*float64(failures) {
			step, itemsInStep, unblockedInStep = step+1, 0, 0
		}
	}
	if len(items) <= fewItems {
		for i := range items {
			items[i].Step = i + 1
		}
	}
	return items
}

// mostNeeded returns the feature that brings the examples closest to passing, or "" if none is needed.
//
// An example that needs n features adds 1/n² to the score of each. If only examples
// with n = 1 counted, two features that are always used together would never be chosen.
func mostNeeded(needs [][]string) (best string) {
	scores := map[string]float64{}
	for _, features := range needs {
		for _, feature := range features {
			scores[feature] += 1 / float64(len(features)*len(features))
		}
	}
	for _, feature := range slices.Sorted(maps.Keys(scores)) {
		if scores[feature] > scores[best] {
			best = feature
		}
	}
	return best
}
