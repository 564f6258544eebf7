package runner

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A Baseline is a list of the examples that are known to fail.
type Baseline struct {
	file    string
	entries []entry
	head    []string // the comments above the format line
	tail    []string // the comments below the last entry
	lineEnd string
}

// An entry is a line of a baseline, with the comments that go with it.
type entry struct {
	id             string
	implementation string // "" for any
	page           string // relative to the baseline's folder; "" for the embedded spec
	summary        string // the start of the command, for whoever reviews the file
	above          []string
	remark         string
}

func (e entry) appliesTo(run *Run) bool {
	return e.implementation == "" || e.implementation == run.Implementation
}

// Apply makes run's listed failures known and its listed passes fixed, and notes
// the entries whose example is gone. pages is all that was read, whether it
// ran or not.
func (b *Baseline) Apply(run *Run, pages []*spec.Page) {
	listed, gone := map[string]bool{}, b.goneFrom(pages)
	for _, e := range b.entries {
		if listed[e.id] = listed[e.id] || e.appliesTo(run); e.appliesTo(run) && gone(e) {
			run.Gone = append(run.Gone, e.id)
		}
	}
	for i := range run.Results {
		switch r := &run.Results[i]; {
		case !listed[r.ID]:
		case r.Status == Fail:
			r.Status = Known
		case r.Status == Pass:
			r.Status = Fixed
			r.Detail = &Detail{Reason: "passes now, but is in the baseline; --write-baseline takes it out"}
			if e := r.example; e != nil {
				r.Command, r.Expected, r.Actual = e.Command, e.Expected, e.Expected
			}
		}
	}
	run.Totals = Tally(run.Results)
}

// goneFrom returns the test of whether an entry's example no longer exists. Of
// a page that was not read it knows only whether the file is still there.
func (b *Baseline) goneFrom(pages []*spec.Page) func(entry) bool {
	ids, read := map[string]bool{}, map[string]bool{}
	for _, page := range pages {
		read[b.pageName(page)] = true
		for _, e := range page.Examples {
			ids[e.ID] = true
		}
	}
	return func(e entry) bool {
		if ids[e.id] || e.page == "" || read[e.page] {
			return !ids[e.id] && read[e.page]
		}
		_, err := os.Stat(filepath.Join(filepath.Dir(b.file), e.page))
		return os.IsNotExist(err)
	}
}

func (b *Baseline) pageName(page *spec.Page) string {
	if page.Embedded {
		return ""
	}
	from, _ := filepath.Abs(filepath.Dir(b.file))
	to, _ := filepath.Abs(page.File)
	if relative, err := filepath.Rel(from, to); err == nil {
		to = relative
	}
	return filepath.ToSlash(to)
}

// Record makes the baseline agree with runs on the examples that they ran, and
// drops the entries that are gone. All other entries stay.
func (b *Baseline) Record(runs []Run, pages []*spec.Page) {
	perImplementation := len(runs) > 1 || slices.ContainsFunc(b.entries, func(e entry) bool { return e.implementation != "" })
	ran := make([]map[string]*Result, len(runs))
	for i, run := range runs {
		ran[i] = map[string]*Result{}
		for j, r := range run.Results {
			if r.Status != Skip {
				ran[i][r.ID] = &run.Results[j]
			}
		}
	}
	names := map[string]string{}
	for _, page := range pages {
		names[page.File] = b.pageName(page)
	}
	var entries []entry
	add := func(e entry, run *Run, r *Result) {
		if e.id, e.page, e.summary = r.ID, names[r.File], summarize(r.Command); perImplementation {
			e.implementation = run.Implementation
		}
		entries = append(entries, e)
	}
	gone := b.goneFrom(pages)
	var orphans []string // comments whose entry has been dropped
	for _, e := range b.entries {
		e.above, orphans = append(orphans, e.above...), nil
		count, judged := len(entries), gone(e)
		for i := range runs {
			if r := ran[i][e.id]; r != nil && e.appliesTo(&runs[i]) {
				if judged = true; !r.Status.Passed() {
					add(e, &runs[i], r)
					e.above = nil
				}
				delete(ran[i], e.id)
			}
		}
		if !judged {
			entries = append(entries, e)
		} else if len(entries) == count && len(e.above) > 0 {
			orphans = append(withoutTrailingBlanks(e.above), "")
		}
	}
	for i := range runs {
		for _, r := range ran[i] {
			if !r.Status.Passed() {
				add(entry{}, &runs[i], r)
			}
		}
	}
	b.entries, b.tail = entries, append(orphans, b.tail...)
}

func summarize(command string) string {
	const length = 60
	summary := []rune(strings.Join(strings.Fields(command), " "))
	if len(summary) > length {
		return string(summary[:length]) + "..."
	}
	return string(summary)
}
