package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// runResults are one implementation's results. They may come from a stored
// report, so the pages may have changed since.
type runResults struct {
	runner.Run      // its Totals count only the results that still apply
	Stale      int  // examples without such a result
	Gone       int  // results for examples that the pages no longer have
	NoDigests  bool // the report cannot show whether a passing example has changed
	byID       map[string]*runner.Result
}

func newRunResults(run runner.Run, pages []*sitePage) *runResults {
	r := &runResults{Run: run, byID: map[string]*runner.Result{}}
	var examples []spec.Example
	for _, page := range pages {
		examples = append(examples, page.Examples...)
	}
	hasExample, hasPage := map[string]bool{}, map[string]bool{}
	for _, e := range examples {
		hasExample[e.ID], hasPage[pagePartOf(e.ID)] = true, true
	}
	for i, result := range run.Results {
		r.byID[result.ID] = &run.Results[i]
		r.NoDigests = r.NoDigests || result.Digest == ""
		if !hasExample[result.ID] && hasPage[pagePartOf(result.ID)] { // other pages may just not be selected
			r.Gone++
		}
	}
	r.shareBetweenTranslations(pages)
	all := r.tally(examples)
	r.Totals, r.Stale = all.Totals, all.Stale
	return r
}

// shareBetweenTranslations gives a page that is not in the report the results of the
// identical examples in its translation. A run of both pages also runs such examples once.
func (r *runResults) shareBetweenTranslations(pages []*sitePage) {
	type content struct{ page, commands, digest string }
	contentOf := func(page *sitePage, e spec.Example) content {
		return content{page.neutralName, fmt.Sprintf("%q %q", e.Before, e.Command), e.Digest()}
	}
	results := map[content]*runner.Result{}
	var unreported []*sitePage
	for _, page := range pages {
		if !slices.ContainsFunc(page.Examples, func(e spec.Example) bool { return r.byID[e.ID] != nil }) {
			unreported = append(unreported, page)
		}
		for _, e := range page.Examples {
			// Of identical examples with different results, keep one that did not pass.
			result, key := r.resultOf(e).Result, contentOf(page, e)
			if result != nil && (results[key] == nil || result.Status != runner.Pass) {
				results[key] = result
			}
		}
	}
	for _, page := range unreported {
		for _, e := range page.Examples {
			r.byID[e.ID] = results[contentOf(page, e)]
		}
	}
}

// pagePartOf returns the part of an example's id that names its page.
func pagePartOf(id string) string { return id[:max(0, strings.LastIndexByte(id, '#'))] }

// An exampleResult is an implementation's result on one example.
type exampleResult struct {
	Implementation string
	Result         *runner.Result // nil if there is none that applies
	HasChanged     bool           // there is one, but the example has changed since
}

func (r *runResults) resultOf(e spec.Example) exampleResult {
	result := r.byID[e.ID]
	if result != nil && hasChanged(e, result) {
		return exampleResult{Implementation: r.Implementation, HasChanged: true}
	}
	return exampleResult{Implementation: r.Implementation, Result: result}
}

func hasChanged(e spec.Example, result *runner.Result) bool {
	if result.Digest != "" {
		return result.Digest != e.Digest()
	}
	// The report may have kept only a part of a long output.
	return result.Detail != nil && !strings.Contains(spec.Normalize(e.Expected), spec.Normalize(result.Expected))
}

// A tally counts an implementation's results on several examples.
type tally struct {
	Implementation string
	Totals         runner.Totals
	Stale          int // examples without a result that applies
}

func (t tally) allPassed() bool { return t.Stale == 0 && t.Totals.Pass == t.Totals.All() }

func (r *runResults) tally(examples []spec.Example) tally {
	t := tally{Implementation: r.Implementation}
	for _, e := range examples {
		if result := r.resultOf(e).Result; result != nil {
			t.Totals.Add(result.Status)
		} else {
			t.Stale++
		}
	}
	return t
}

func (w *siteWriter) tallies(examples []spec.Example) (tallies []tally) {
	for _, r := range w.results {
		tallies = append(tallies, r.tally(examples))
	}
	return tallies
}
