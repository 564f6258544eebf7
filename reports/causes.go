package reports

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/xa-conform/xa-conform/runner"
)

// A finding is one item at the head of a report: the failures that have one
// cause, or a single result.
type finding struct {
	runner.Cause                // zero for a result that is in no cause
	Members      []foldedDetail // the smallest first
}

// findingsOf returns the results with one of the statuses, grouped by cause.
// The largest group comes first, and equal ones in the order of the pages.
// Of translations, the one in language stands for the others.
func findingsOf(report *runner.Report, language string, statuses ...runner.Status) (findings []finding) {
	type resultKey struct {
		run int
		id  string
	}
	causeOf := map[resultKey]*runner.Cause{}
	for i, run := range report.Runs {
		for j, cause := range run.Causes {
			for _, id := range cause.Examples {
				causeOf[resultKey{i, id}] = &run.Causes[j]
			}
		}
	}
	indexOf := map[*runner.Cause]int{}
	for _, d := range foldTranslations(detailsOf(report, statuses...), language) {
		cause := causeOf[resultKey{d.Run, d.ID}]
		if cause == nil {
			cause = &runner.Cause{Summary: d.Reason}
		}
		if _, seen := indexOf[cause]; !seen {
			indexOf[cause], findings = len(findings), append(findings, finding{Cause: *cause})
		}
		f := &findings[indexOf[cause]]
		f.Members = append(f.Members, d)
	}
	for _, f := range findings {
		slices.SortStableFunc(f.Members, func(a, b foldedDetail) int { return len(a.Command) - len(b.Command) })
	}
	slices.SortStableFunc(findings, func(a, b finding) int {
		return cmp.Or(len(b.Members)-len(a.Members), rankOf(a.First().Status)-rankOf(b.First().Status))
	})
	return findings
}

func rankOf(status runner.Status) int { return slices.Index(runner.Statuses(), status) }

// First returns the smallest example.
func (f finding) First() foldedDetail { return f.Members[0] }

// IsGroup reports whether f holds more than one example and its translations.
func (f finding) IsGroup() bool { return len(f.Members) > 1 }

// count says how many failures f holds, and in a matrix whose they are.
func (f finding) count(report *runner.Report) string {
	text, results := plural(len(f.Members), "failure"), 0
	for _, d := range f.Members {
		results += 1 + len(d.translations)
	}
	if results > len(f.Members) {
		text += fmt.Sprintf(" (%d with translations)", results)
	}
	if len(report.Runs) > 1 {
		text += " of " + report.Runs[f.First().Run].Implementation
	}
	return text
}

// maxCauses is how many causes the Markdown and HTML reports list before their tables.
const maxCauses = 12

// leadingCauses returns the causes that those reports list, and how many more
// there are. Known failures are listed only if there is no other.
func leadingCauses(report *runner.Report) (shown []finding, more int) {
	all := findingsOf(report, "", runner.Fail)
	if len(all) == 0 {
		all = findingsOf(report, "", runner.Known)
	}
	return all[:min(len(all), maxCauses)], max(0, len(all)-maxCauses)
}
