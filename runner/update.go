package runner

import (
	"context"
	"errors"

	"github.com/xa-conform/xa-conform/spec"
)

// Update rewrites the pages so that the failed examples of run expect what they
// printed. It returns how many it rewrote, and by id why it refused the others.
// Each is run again first: output that changes would only fail the next time.
func (r Runner) Update(ctx context.Context, impl Implementation, pages []*spec.Page, run Run) (updated int, refusals map[string]string, err error) {
	pageOf := map[string]*spec.Page{}
	for _, page := range pages {
		pageOf[page.File] = page
	}
	refusals = map[string]string{}
	var candidates []spec.Example
	for _, result := range run.Results {
		if result.Status != Fail || result.example == nil {
			continue
		}
		candidate := *result.example
		if !result.outcome.mismatch {
			refusals[result.ID] = result.Reason
		} else if err := pageOf[result.File].CanExpect(candidate, result.outcome.output); err != nil {
			refusals[result.ID] = err.Error()
		} else {
			candidate.Expected = result.outcome.output
			candidates = append(candidates, candidate)
		}
	}
	again, err := r.Run(ctx, impl, candidates)
	if err = errors.Join(err, ctx.Err()); err != nil {
		return 0, refusals, err
	}
	outputs := map[string]map[string]string{}
	for _, result := range again.Results {
		if result.Status != Pass {
			refusals[result.ID] = "its output changes from run to run"
			continue
		}
		if outputs[result.File] == nil {
			outputs[result.File] = map[string]string{}
		}
		outputs[result.File][result.ID] = result.example.Expected
	}
	for _, page := range pages {
		own := outputs[page.File]
		if own == nil {
			continue
		}
		if failure := page.Update(own); failure != nil {
			err = errors.Join(err, failure)
		} else {
			updated += len(own)
		}
	}
	return updated, refusals, err
}
