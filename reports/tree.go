package reports

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// A node is a page or a section, with every run's results side by side.
type node struct {
	Title    string
	Language string
	Depth    int             // 0 for a page
	Totals   []runner.Totals // by run, subsections included
	Disagree bool            // some example passes on one implementation and fails on another
	Examples []example       // without those of its subsections
	Children []*node
}

// An example holds one example's result in each run, or nil where a run lacks it.
type example []*runner.Result

func (e example) first() *runner.Result {
	return e[slices.IndexFunc(e, func(r *runner.Result) bool { return r != nil })]
}

// passes reports whether the example passes in every run, whatever the baseline says.
func (e example) passes() bool {
	return !slices.ContainsFunc(e, func(r *runner.Result) bool { return r != nil && !r.Status.Passed() })
}

// Disagree reports whether the example passes on one implementation and fails on another.
func (e example) Disagree() bool {
	passes, fails := false, false
	for _, r := range e {
		if r != nil && r.Status != runner.Skip {
			passes, fails = passes || r.Status.Passed(), fails || !r.Status.Passed()
		}
	}
	return passes && fails
}

func examplesOf(report *runner.Report) (examples []example) {
	byID := map[string]example{}
	for i, run := range report.Runs {
		for j, r := range run.Results {
			if byID[r.ID] == nil {
				byID[r.ID] = make(example, len(report.Runs))
				examples = append(examples, byID[r.ID])
			}
			byID[r.ID][i] = &run.Results[j]
		}
	}
	return examples
}

// inGuideOrder sorts examples by spec.GuideRank, if they are all from the embedded specification.
func inGuideOrder(examples []example) []example {
	ranks := map[string]int{}
	for _, e := range examples {
		file := e.first().File
		if _, known := ranks[file]; !known {
			ranks[file] = spec.GuideRank(file)
		}
		if ranks[file] < 0 {
			return examples
		}
	}
	slices.SortStableFunc(examples, func(a, b example) int { return ranks[a.first().File] - ranks[b.first().File] })
	return examples
}

// pagesOf returns the pages of a report, in the order in which to show them.
func pagesOf(report *runner.Report) []*node { return treesOf(inGuideOrder(examplesOf(report))) }

// treesOf returns a tree for each page.
func treesOf(examples []example) []*node {
	root := &node{Depth: -1}
	for _, e := range examples {
		first, n := e.first(), root
		for _, title := range append([]string{first.File}, first.Section...) {
			if last := len(n.Children) - 1; last < 0 || n.Children[last].Title != title {
				n.Children = append(n.Children, &node{Title: title, Language: first.Language, Depth: n.Depth + 1, Totals: make([]runner.Totals, len(e))})
			}
			n = n.Children[len(n.Children)-1]
			n.Disagree = n.Disagree || e.Disagree()
			for i, r := range e {
				if r != nil {
					n.Totals[i].Add(r.Status)
				}
			}
		}
		n.Examples = append(n.Examples, e)
	}
	return root.Children
}

// walk yields the nodes of trees, parents first.
func walk(trees ...*node) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for _, tree := range trees {
			if !yield(tree) {
				return
			}
			for n := range walk(tree.Children...) {
				if !yield(n) {
					return
				}
			}
		}
	}
}

// Clean reports whether every result in n is a plain pass.
func (n *node) Clean() bool {
	return !slices.ContainsFunc(n.Totals, func(t runner.Totals) bool { return t.Pass != t.All() })
}

// sections counts the sections below n that directly hold examples, and those in which these all pass.
func (n *node) sections() (passing, all int) {
	for section := range walk(n) {
		if len(section.Examples) == 0 {
			continue
		}
		all++
		if !slices.ContainsFunc(section.Examples, func(e example) bool { return !e.passes() }) {
			passing++
		}
	}
	return passing, all
}

// A detail is a result that is not a pass, with the run that it belongs to.
type detail struct {
	*runner.Result
	Run int
}

// Details returns the results that are not a pass.
func (e example) Details() (details []detail) {
	for i, r := range e {
		if r != nil && r.Status != runner.Pass {
			details = append(details, detail{r, i})
		}
	}
	return details
}

// detailsOf returns the results with one of the statuses, in the order of the pages.
func detailsOf(report *runner.Report, statuses ...runner.Status) (details []detail) {
	for _, e := range inGuideOrder(examplesOf(report)) {
		details = append(details, slices.DeleteFunc(e.Details(), func(d detail) bool { return !slices.Contains(statuses, d.Status) })...)
	}
	return details
}

// heading names a result's place and section and, in a matrix, its implementation.
func (d detail) heading(report *runner.Report) string {
	heading := strings.TrimSpace(d.Place() + " " + sectionOf(d.Result))
	if len(report.Runs) > 1 {
		heading += " [" + report.Runs[d.Run].Implementation + "]"
	}
	return heading
}

func sectionOf(r *runner.Result) string { return strings.Join(r.Section, " > ") }

func fraction(t runner.Totals) string { return fmt.Sprintf("%d/%d", t.Passed(), t.All()) }

// exceptions lists the counts of the statuses other than Pass, as in "2 fail, 1 skip".
func exceptions(t runner.Totals) string {
	var counts []string
	for _, status := range runner.Statuses() {
		if n := t.Of(status); n > 0 && status != runner.Pass {
			counts = append(counts, fmt.Sprintf("%d %s", n, status))
		}
	}
	return strings.Join(counts, ", ")
}

// worst returns the status that a set of results should be shown as.
func worst(t runner.Totals) runner.Status {
	for _, status := range []runner.Status{runner.Fail, runner.Fixed, runner.Known, runner.Skip} {
		if t.Of(status) > 0 {
			return status
		}
	}
	return runner.Pass
}
