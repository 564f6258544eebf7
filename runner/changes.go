package runner

import (
	"errors"
	"fmt"
	"slices"
)

// Changes lists how one implementation's results differ between two reports.
// Each result is from the newer report, except in Removed.
type Changes struct {
	Implementation string
	Regressed      []Result // passed before and does not now, or is a new failure
	Fixed          []Result // passes now and did not before
	Added, Removed []Result
}

// Compare returns what changed between two reports. It pairs runs by their
// implementation, unless each report has just one, and results by their id.
// Known counts as a failure, and Fixed as a pass.
func Compare(before, after *Report) ([]Changes, error) {
	if after.Shard != nil && (before.Shard == nil || before.Shard.Selection != after.Shard.Selection || before.Shard.Index != after.Shard.Index || before.Shard.Count != after.Shard.Count) {
		return nil, errors.New("the newer report is one shard, and would hide what the others lost; merge them first")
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

func compareRuns(before, after Run) Changes {
	changes := Changes{Implementation: after.Implementation}
	previous := map[string]Status{}
	for _, r := range before.Results {
		previous[r.ID] = r.Status
	}
	for _, r := range after.Results {
		was, existed := previous[r.ID]
		delete(previous, r.ID)
		switch {
		case was.Passed() && !r.Status.Passed(), r.Status == Fail && (!existed || was == Skip):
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
