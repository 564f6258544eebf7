package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// execute runs the chosen examples on each target. baseline may be nil. It is used
// only by --fail-fast, which does not stop at a known failure.
func (r *runCommand) execute(ctx context.Context, targets []target, chosen selection, baseline *runner.Baseline) (*runner.Report, error) {
	report := &runner.Report{Format: runner.Format, Shard: chosen.shard, Ignored: chosen.ignored}
	queue := r.executionOrder(chosen)
	for _, t := range targets {
		isKnown := func(runner.Result) bool { return false }
		if baseline != nil {
			isKnown = baseline.Lists(t.Name, chosen.pages)
		}
		targetRunner := r.runner
		showProgress, eraseBar := r.progressReporter(t)
		countResult := r.countEarlierFailures(queue, eraseBar)
		targetRunner.Progress = showProgress
		targetRunner.Stop = func(result runner.Result) bool {
			countResult(result)
			return r.failFast && result.Status == runner.Fail && !isKnown(result)
		}
		run, err := targetRunner.Run(ctx, t.Implementation, queue)
		eraseBar()
		if err != nil {
			return nil, err
		}
		sortInPageOrder(run.Results, chosen.examples)
		run.LeftOut = chosen.leftOut
		run.OnlyFailed = r.selector.selectsEveryFailure()
		r.addHints(run, chosen.pages)
		run.FindCauses(chosen.pages)
		report.Runs = append(report.Runs, run)
	}
	return report, nil
}

// executionOrder sorts the examples so that the most useful results come early.
// The failures of the previous --watch run are first. The pages of the specification
// follow in the order in which they are best implemented (spec.GuideRank).
func (r *runCommand) executionOrder(chosen selection) []spec.Example {
	rank := map[string]int{}
	for _, page := range chosen.pages {
		if page.Embedded {
			rank[page.File] = spec.GuideRank(page.File)
		}
	}
	const first, later = 0, 1
	group := func(e spec.Example) int {
		if r.failedBefore[e.ID] {
			return first
		}
		return later
	}
	queue := slices.Clone(chosen.examples)
	slices.SortStableFunc(queue, func(a, b spec.Example) int {
		return cmp.Or(group(a)-group(b), rank[a.File]-rank[b.File])
	})
	return queue
}

// countEarlierFailures returns a function to call with each result. When all
// failures of the previous --watch run have run again, it prints how many now pass.
func (r *runCommand) countEarlierFailures(queue []spec.Example, eraseBar func()) func(runner.Result) {
	total, done, passed := 0, 0, 0
	for _, e := range queue {
		if r.failedBefore[e.ID] {
			total++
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
		if done == total {
			eraseBar()
			r.tell("%d of the %d earlier failures pass now", passed, total)
		}
	}
}

// sortInPageOrder undoes executionOrder: it sorts results into the order of examples.
func sortInPageOrder(results []runner.Result, examples []spec.Example) {
	position := map[string]int{}
	for i, e := range examples {
		position[e.ID] = i
	}
	slices.SortFunc(results, func(a, b runner.Result) int { return position[a.ID] - position[b.ID] })
}
