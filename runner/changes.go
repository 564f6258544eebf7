package runner

import (
	"errors"
	"fmt"
	"slices"
)

// Changes lists how one implementation's results differ between two reports.
// The results in Removed are from the older report, and all others are from the newer one.
type Changes struct {
	Implementation string
	Regressed      []Result // passed before and does not now, or is a new failure
	Fixed          []Result // passes now and did not before
	Added, Removed []Result
}

// Compare returns what changed between two reports. It matches runs by
// implementation name, and results by id. If each report has only one run, the
// names may differ. Known counts as a failure, and Fixed counts as a pass.
func Compare(before, after *Report) ([]Changes, error) {
	if after.Shard != nil && !isSameShard(before.Shard, after.Shard) {
		return nil, errors.New("the newer report is one shard, so regressions in the other shards would be missed; merge the shards first")
	}
	var all []Changes
	for _, old := range before.Runs {
		i := slices.IndexFunc(after.Runs, func(run Run) bool { return run.Implementation == old.Implementation })
		if len(before.Runs) == 1 && len(after.Runs) == 1 {
			i = 0
		}
		if i < 0 {
			return nil, fmt.Errorf("the newer report has no run of %q", old.Implementation)
		}
		if after.Runs[i].Unfinished > 0 {
			return nil, errors.New("the newer report is of an interrupted run")
		}
		changes := compareRuns(old, after.Runs[i])
		if len(changes.Removed) == len(old.Results) && len(old.Results) > 0 {
			return nil, errors.New("the reports have no example in common")
		}
		all = append(all, changes)
	}
	for _, run := range after.Runs {
		if !slices.ContainsFunc(all, func(c Changes) bool { return c.Implementation == run.Implementation }) {
			all = append(all, compareRuns(Run{}, run))
		}
	}
	return all, nil
}

func isSameShard(a, b *Shard) bool {
	return a != nil && b != nil && a.Selection == b.Selection && a.Index == b.Index && a.Count == b.Count
}

func compareRuns(before, after Run) Changes {
	changes := Changes{Implementation: after.Implementation}
	previous := map[string]Status{}
	for _, r := range before.Results {
		previous[r.ID] = r.Status
	}
	for _, r := range after.Results {
		was, existed := previous[r.ID]
		delete(previous, r.ID)
		stoppedPassing := was.Passed() && !r.Status.Passed()
		isNewFailure := r.Status == Fail && (!existed || was == Skip)
		switch {
		case stoppedPassing || isNewFailure:
			changes.Regressed = append(changes.Regressed, r)
		case !existed:
			changes.Added = append(changes.Added, r)
		case !was.Passed() && r.Status.Passed():
			changes.Fixed = append(changes.Fixed, r)
		}
	}
	for _, r := range before.Results {
		if _, removed := previous[r.ID]; removed {
			changes.Removed = append(changes.Removed, r)
		}
	}
	return changes
}
