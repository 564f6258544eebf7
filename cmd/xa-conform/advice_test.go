package main

import (
	"slices"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// For each feature, this test simulates the results of an implementation that lacks
// only that feature. testdata/advice.txtar checks a few features with real programs.
func TestTheOneMissingFeatureIsNamedFirst(t *testing.T) {
	t.Parallel()
	pages := specification(t)
	examples, sections := spec.Examples(pages), sectionsByID(pages)
	examples = slices.DeleteFunc(examples, func(e spec.Example) bool { return e.Language != "en" })
	uses := map[string][]runner.Use{}
	for _, e := range examples {
		uses[e.ID] = usesOf(e, sections[e.ID])
	}
	for _, missing := range xarpite.Features() {
		run := runner.Run{}
		for _, e := range examples {
			result := runner.Result{ID: e.ID, Status: runner.Pass}
			if slices.ContainsFunc(uses[e.ID], func(use runner.Use) bool { return use.Name == missing.Name }) {
				result.Status = runner.Fail
			}
			run.Results = append(run.Results, result)
		}
		run.Totals = runner.Tally(run.Results)
		run.Advise(examples, func(e spec.Example) []runner.Use { return uses[e.ID] })
		// No example uses a feature that needs a network, so there can be no advice for it.
		if !missing.Network && (len(run.Next) != 1 || run.Next[0].Feature != missing.Spelling) {
			t.Errorf("without %s, the advice is %+v", missing.Name, run.Next)
		}
	}
}
