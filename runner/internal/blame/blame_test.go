package blame_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/xa-conform/xa-conform/runner/internal/blame"
)

// times returns n examples that use the features.
func times(n int, outcome blame.Outcome, features ...string) []blame.Example {
	return slices.Repeat([]blame.Example{{Outcome: outcome, Uses: features}}, n)
}

func TestPlan(t *testing.T) {
	const pass, fail, notRun = blame.Passed, blame.Failed, blame.NotRun
	for _, c := range []struct {
		name     string
		examples [][]blame.Example
		want     []string
	}{
		{"nothing fails", [][]blame.Example{times(2, pass, "+")}, nil},
		{"the feature that unblocks most comes first",
			[][]blame.Example{times(1, pass, "+"), times(1, fail, "+", "MAX"), times(2, fail, "+", "SUM")},
			[]string{"step 1: SUM unblocks 2", "step 2: MAX unblocks 1"}},
		{"a feature that is only used with a missing one is not blamed",
			[][]blame.Example{times(1, fail, "SUM", "MAX"), times(1, fail, "SUM")},
			[]string{"step 1: SUM unblocks 2"}},
		{"a feature that mostly fails is blamed",
			[][]blame.Example{times(9, pass, "+"), times(1, pass, "+", "SUM"), times(3, fail, "+", "SUM")},
			[]string{"step 1: SUM unblocks 3"}},
		{"a feature that mostly passes is not blamed", [][]blame.Example{times(5, pass, "+"), times(3, fail, "+")}, nil},
		{"a feature with a hundred passes is not blamed", [][]blame.Example{times(100, pass, "+"), times(900, fail, "+")}, nil},
		{"a feature whose examples mostly did not run is not blamed", [][]blame.Example{times(50, notRun, "+"), times(2, fail, "+")}, nil},
		{"of two that fail together, the topic of the section is blamed",
			[][]blame.Example{{{Uses: []string{"MAX", "SUM"}, Topics: []string{"SUM"}}}},
			[]string{"step 1: SUM unblocks 1"}},
		{"an example with two missing features is unblocked by the later one",
			[][]blame.Example{times(2, fail, "SUM"), times(1, fail, "MAX"), times(3, fail, "SUM", "MAX")},
			[]string{"step 1: SUM unblocks 2", "step 2: MAX unblocks 4"}},
		{"at an early stage, features that are always used together make one step",
			[][]blame.Example{times(9, fail, "..", "|"), times(1, fail, "A"), times(1, fail, "B"), times(1, fail, "C")},
			[]string{"step 1: .. unblocks 0", "step 1: | unblocks 9", "step 2: A unblocks 1", "step 2: B unblocks 1", "step 3: C unblocks 1"}},
	} {
		var got []string
		for _, item := range blame.Plan(slices.Concat(c.examples...)) {
			got = append(got, fmt.Sprintf("step %d: %s unblocks %d", item.Step, item.Feature, len(item.Unblocks)))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
