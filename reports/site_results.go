package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// A column is one implementation's results, as far as they still hold for the pages.
type column struct {
	runner.Run // with the totals of those results
	Doubts     []string
	results    map[string]*runner.Result
}

func newColumn(run runner.Run, pages []*spec.Page) *column {
	c := &column{Run: run, results: map[string]*runner.Result{}}
	hasDigests := true
	for i, result := range run.Results {
		c.results[result.ID] = &run.Results[i]
		hasDigests = hasDigests && result.Digest != ""
	}
	examples := spec.Examples(pages)
	all, gone := c.tally(examples), len(run.Results)
	for _, e := range examples {
		if c.results[e.ID] != nil {
			gone--
		}
	}
	c.Totals = all.Totals
	if all.Stale > 0 || gone > 0 {
		c.Doubts = append(c.Doubts, fmt.Sprintf("The report no longer matches the pages: it has no current result for %s, and %s for examples that are gone.",
			plural(all.Stale, "example"), plural(gone, "result")))
	}
	if !hasDigests {
		c.Doubts = append(c.Doubts, "The report is from an earlier release, and cannot show whether the output that a passing example expects has changed since.")
	}
	return c
}

// A mark is an implementation's result on one example.
type mark struct {
	Implementation string
	Result         *runner.Result // nil if there is none that holds
	Stale          string         // why there is none
}

func (c *column) mark(e spec.Example) mark {
	switch result := c.results[e.ID]; {
	case result == nil:
		return mark{c.Implementation, nil, "not in the report"}
	case hasChanged(e, result):
		return mark{c.Implementation, nil, "changed since the report"}
	default:
		return mark{c.Implementation, result, ""}
	}
}

func hasChanged(e spec.Example, result *runner.Result) bool {
	if result.Digest != "" {
		return result.Digest != e.Digest()
	}
	// The report may have kept only a part of a long output.
	return result.Detail != nil && !strings.Contains(spec.Normalize(e.Expected), spec.Normalize(result.Expected))
}

// A tally is an implementation's results on several examples.
type tally struct {
	Implementation string
	Totals         runner.Totals
	Stale          int
}

func (c *column) tally(examples []spec.Example) tally {
	t := tally{Implementation: c.Implementation}
	for _, e := range examples {
		if result := c.mark(e).Result; result != nil {
			t.Totals.Add(result.Status)
		} else {
			t.Stale++
		}
	}
	return t
}

func (w *siteWriter) tallies(examples []spec.Example) (tallies []tally) {
	for _, c := range w.columns {
		tallies = append(tallies, c.tally(examples))
	}
	return tallies
}

// examplesIn returns those of a section and of the sections below it.
func examplesIn(page *spec.Page, section spec.Section) []spec.Example {
	first, _ := slices.BinarySearchFunc(page.Examples, section.Line, func(e spec.Example, line int) int { return e.Line - line })
	return page.Examples[first : first+section.Examples]
}
