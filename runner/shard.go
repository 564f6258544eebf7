package runner

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/xa-conform/xa-conform/spec"
)

// A Shard is one part of a run that is split across machines.
type Shard struct {
	Index int `json:"index"` // from 1
	Count int `json:"count"`
	// Selection is a hash of the examples of all the shards. Total is the number of those examples.
	Selection string `json:"selection"`
	Total     int    `json:"total"`
	// Positions gives, for each result of this shard, its index in the whole run.
	Positions []int `json:"positions"`
}

// Split divides examples into count shards, round-robin. It returns the shard with
// the given index, counted from 1, and that shard's examples. Identical examples
// go to the same shard, so that they still run only once.
func (r Runner) Split(examples []spec.Example, index, count int) (*Shard, []spec.Example) {
	shard := &Shard{Index: index, Count: count, Total: len(examples), Positions: []int{}}
	var selected []spec.Example
	shardOf := map[execution]int{}
	digest := sha256.New()
	fmt.Fprintln(digest, r.Strict) // so that Merge refuses to join strict and lenient shards
	for i, e := range examples {
		fmt.Fprintf(digest, "%q %q %q\n", e.ID, e.Expected, e.Pattern)
		x := executionOf(&e)
		// These options can change a result. Hash them only when they are set. Hashing
		// them always would change Selection, and Merge could not join shards from different releases.
		if x.wantsStatus || x.oneShell {
			fmt.Fprintln(digest, x.wantsStatus, x.wantedStatus, x.oneShell)
		}
		if e.OneShell { // assign by the first command, so that a one-shell fence stays in one shard
			x = execution{command: x.steps()[0], oneShell: true}
		}
		if _, assigned := shardOf[x]; !assigned {
			shardOf[x] = len(shardOf) % count
		}
		if shardOf[x] == index-1 {
			selected = append(selected, e)
			shard.Positions = append(shard.Positions, i)
		}
	}
	const hashBytes = 8
	shard.Selection = fmt.Sprintf("%x", digest.Sum(nil)[:hashBytes])
	return shard, selected
}

// Merge combines reports into one report, with one Run for each implementation.
// It joins the shards of an implementation into a whole run. It returns an error if
// shards overlap, are missing, or come from different examples.
//
// A joined run has no Causes and no Next. Call [Run.FindCauses] and [Run.Advise] to set them.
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

// A runPart is one shard of a run. If Shard is nil, it is the whole run.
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
		seen[p.Index] = true
		results += len(p.Results)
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
			hasPosition := i < len(p.Positions) && 0 <= p.Positions[i] && p.Positions[i] < results
			if !hasPosition || run.Results[p.Positions[i]].ID != "" {
				return Run{}, fmt.Errorf("shard %d/%d overlaps another at %s", p.Index, p.Count, result.ID)
			}
			run.Results[p.Positions[i]] = result
		}
	}
	run.Totals = Tally(run.Results)
	for _, p := range parts {
		if p.Trouble == "" && len(p.Results) > 0 { // this shard tested something, so the whole run did
			run.Trouble = ""
		}
	}
	return run, nil
}
