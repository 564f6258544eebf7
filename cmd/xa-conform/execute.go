package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// execute runs the chosen examples on each target. baseline may be nil.
func (r *runCommand) execute(ctx context.Context, targets []target, chosen selection, baseline *runner.Baseline) (*runner.Report, error) {
	report := &runner.Report{Format: runner.Format, Shard: chosen.shard, Ignored: chosen.ignored}
	queue := r.inRunningOrder(chosen)
	for _, t := range targets {
		isKnown := func(runner.Result) bool { return false }
		if baseline != nil {
			isKnown = baseline.Lists(t.Name, chosen.pages)
		}
		withCallbacks := r.runner
		update, erase := r.showProgress(t)
		follow := r.followEarlierFailures(queue, erase)
		withCallbacks.Progress = update
		withCallbacks.Stop = func(result runner.Result) bool {
			follow(result)
			return r.failFast && result.Status == runner.Fail && !isKnown(result)
		}
		run, err := withCallbacks.Run(ctx, t.Implementation, queue)
		erase()
		if err != nil {
			return nil, err
		}
		sortAs(run.Results, chosen.examples)
		run.LeftOut, run.OnlyFailed = chosen.leftOut, r.selector.failed != ""
		r.addHints(run, chosen.pages)
		run.FindCauses(chosen.pages)
		report.Runs = append(report.Runs, run)
	}
	return report, nil
}

// inRunningOrder sorts the examples for a user who may not wait for the end:
// first the failures of the last --watch run, then the pages in the order in
// which they are best implemented.
func (r *runCommand) inRunningOrder(chosen selection) []spec.Example {
	rank := map[string]int{}
	for _, page := range chosen.pages {
		if page.Embedded {
			rank[page.File] = spec.GuideRank(page.File)
		}
	}
	priority := func(e spec.Example) int {
		if r.failedBefore[e.ID] {
			return 0
		}
		return 1
	}
	queue := slices.Clone(chosen.examples)
	slices.SortStableFunc(queue, func(a, b spec.Example) int {
		return cmp.Or(priority(a)-priority(b), rank[a.File]-rank[b.File])
	})
	return queue
}

// followEarlierFailures returns a function to call with each result. Once the
// failures of the last --watch run have all run again, it prints how many pass.
func (r *runCommand) followEarlierFailures(queue []spec.Example, eraseBar func()) func(runner.Result) {
	all, done, passed := 0, 0, 0
	for _, e := range queue {
		if r.failedBefore[e.ID] {
			all++
		}
	}
	return func(result runner.Result) {
		if !r.failedBefore[result.ID] {
			return
		}
		done++
		if result.Status == runner.Pass {
			passed++
		}
		if done == all {
			eraseBar()
			r.tell("%d of the %d earlier failures pass now", passed, all)
		}
	}
}

// sortAs puts results in the order of examples.
func sortAs(results []runner.Result, examples []spec.Example) {
	position := map[string]int{}
	for i, e := range examples {
		position[e.ID] = i
	}
	slices.SortFunc(results, func(a, b runner.Result) int { return position[a.ID] - position[b.ID] })
}
