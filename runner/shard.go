package runner

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/xa-conform/xa-conform/spec"
)

// A Shard is the part of a run that one machine makes.
type Shard struct {
	Index int `json:"index"` // from 1
	Count int `json:"count"`
	// Selection is a hash of the examples of all the shards, and Total is their number.
	Selection string `json:"selection"`
	Total     int    `json:"total"`
	// Positions holds the index of each result of this shard among all those examples.
	Positions []int `json:"positions"`
}

// Split divides examples into count shards, round-robin, and reshardOf the shard
// with the given index, counted from 1. Identical examples go to the same shard,
// so that they still run once.
func (r Runner) Split(examples []spec.Example, index, count int) (*Shard, []spec.Example) {
	shard := &Shard{Index: index, Count: count, Total: len(examples), Positions: []int{}}
	var own []spec.Example
	digest, shardOf := sha256.New(), map[execution]int{}
	fmt.Fprintln(digest, r.Strict) // so that Merge refuses to join strict and lenient shards
	for i, e := range examples {
		fmt.Fprintf(digest, "%q %q %q\n", e.ID, e.Expected, e.Pattern)
		x := executionOf(&e)
		if x.wantsStatus || x.oneShell {
			fmt.Fprintln(digest, x.wantsStatus, x.status, x.oneShell)
		}
		if e.OneShell { // the examples of a fence that share a shell go to one shard
			x = execution{command: x.steps()[0], oneShell: true}
		}
		if _, assigned := shardOf[x]; !assigned {
			shardOf[x] = len(shardOf) % count
		}
		if shardOf[x] == index-1 {
			own, shard.Positions = append(own, e), append(shard.Positions, i)
		}
	}
	shard.Selection = fmt.Sprintf("%x", digest.Sum(nil)[:8])
	return shard, own
}

// Merge joins the shards of each implementation into the report that one run
// would have given, and sets different implementations side by side. It
// refuses shards that overlap, leave a gap or come from different examples.
// A run that was joined from shards has no Causes and no Next yet.
func Merge(reports ...*Report) (*Report, error) {
	merged := &Report{Format: Format}
	var names []string
	parts := map[string][]runPart{}
	for _, report := range reports {
		for _, ignored := range report.Ignored {
			if !slices.Contains(merged.Ignored, ignored) {
				merged.Ignored = append(merged.Ignored, ignored)
			}
		}
		for _, run := range report.Runs {
			if parts[run.Implementation] == nil {
				names = append(names, run.Implementation)
			}
			parts[run.Implementation] = append(parts[run.Implementation], runPart{run, report.Shard})
		}
	}
	for _, name := range names {
		run, err := joinShards(parts[name])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		merged.Runs = append(merged.Runs, run)
		if !slices.EqualFunc(run.Results, merged.Runs[0].Results, sameExample) {
			return nil, fmt.Errorf("%s and %s did not run the same examples", names[0], name)
		}
	}
	return merged, nil
}

func sameExample(a, b Result) bool { return a.ID == b.ID }

// A runPart is one shard of a run, or with a nil Shard the whole run.
type runPart struct {
	Run
	*Shard
}

func joinShards(parts []runPart) (Run, error) {
	first := parts[0]
	seen, results := map[int]bool{}, 0
	for _, p := range parts {
		switch {
		case p.Unfinished > 0:
			return Run{}, errors.New("a run was interrupted or stopped at a failure, which leaves a gap")
		case p.Shard == nil && len(parts) == 1:
			return p.Run, nil
		case p.Shard == nil:
			return Run{}, errors.New("the reports overlap: one of them is a whole run, not a shard")
		case p.Count != first.Count || p.Selection != first.Selection || p.Total != first.Total:
			return Run{}, fmt.Errorf("shards %d/%d and %d/%d are not parts of the same run", first.Index, first.Count, p.Index, p.Count)
		case seen[p.Index]:
			return Run{}, fmt.Errorf("the reports overlap: shard %d/%d is there twice", p.Index, p.Count)
		}
		seen[p.Index], results = true, results+len(p.Results)
	}
	for index := 1; index <= first.Count; index++ {
		if !seen[index] {
			return Run{}, fmt.Errorf("the reports leave a gap: shard %d/%d is missing", index, first.Count)
		}
	}
	if results != first.Total {
		return Run{}, fmt.Errorf("the shards hold %d results for %d examples", results, first.Total)
	}
	run := Run{Implementation: first.Implementation, Gone: first.Gone, Programs: first.Programs, Results: make([]Result, results)}
	run.LeftOut, run.OnlyFailed = first.LeftOut, first.OnlyFailed
	for _, p := range parts {
		run.Trouble = cmp.Or(run.Trouble, p.Trouble)
		run.Executed += p.Executed
		for i, result := range p.Results {
			if i >= len(p.Positions) || uint(p.Positions[i]) >= uint(results) || run.Results[p.Positions[i]].ID != "" {
				return Run{}, fmt.Errorf("shard %d/%d overlaps another at %s", p.Index, p.Count, result.ID)
			}
			run.Results[p.Positions[i]] = result
		}
	}
	run.Totals = Tally(run.Results)
	for _, p := range parts {
		if p.Trouble == "" && len(p.Results) > 0 { // the program started in this shard
			run.Trouble = ""
		}
	}
	return run, nil
}
