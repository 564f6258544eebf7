package runner

import (
	"slices"
	"strconv"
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

	// unsaved is what Record has done since the file was read, to be done again
	// on what others have saved meanwhile.
	unsaved []func(*Baseline)
	stored  string // the file's text when it was read or written
}

// An entry is a line of a baseline, with the comments that go with it.
type entry struct {
	id             string
	implementation string // "" for any
	page           string // relative to the baseline's folder; "" for the embedded spec
	// bound says that other pages have had the same name, so that the id alone
	// could be taken for another example's.
	bound   bool
	summary string // the start of the command, for whoever reviews the file
	above   []string
	remark  string
}

func (e entry) appliesTo(run *Run) bool {
	return e.implementation == "" || e.implementation == run.Implementation
}

// Apply makes run's listed failures known and its listed passes fixed, and notes
// the entries whose example is gone. pages is all that was read, whether it ran
// or not.
func (b *Baseline) Apply(run *Run, pages []*spec.Page) {
	s, isListed := b.survey(pages), b.Lists(run.Implementation, pages)
	for _, e := range b.entries {
		if e.appliesTo(run) && s.isGone(e) {
			run.Gone = append(run.Gone, e.id)
		}
	}
	for i := range run.Results {
		r := &run.Results[i]
		switch {
		case !isListed(*r):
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

// Record makes the baseline agree with runs on the examples that they ran. If
// that is all the examples of pages, it also drops the entries that are gone,
// and returns their ids. Every other entry stays.
func (b *Baseline) Record(runs []Run, pages []*spec.Page) (dropped []string) {
	b.unsaved = append(b.unsaved, func(newer *Baseline) { newer.record(runs, pages) })
	return b.record(runs, pages)
}

func (b *Baseline) record(runs []Run, pages []*spec.Page) (dropped []string) {
	s := b.survey(pages)
	whole := len(runs) > 0 && len(runs[0].Results) == len(spec.Examples(pages))
	perImplementation := len(runs) > 1 || slices.ContainsFunc(b.entries, func(e entry) bool { return e.implementation != "" })
	ran := make([]map[key]*Result, len(runs))
	for i, run := range runs {
		ran[i] = map[key]*Result{}
		for j, r := range run.Results {
			for _, k := range s.keysOf(r.ID, r.File) {
				ran[i][k] = &run.Results[j]
			}
		}
	}
	var entries []entry
	recorded := map[*Result]bool{}
	record := func(e entry, run *Run, r *Result) bool {
		if r.Status.Passed() || r.Status == Skip || recorded[r] {
			return false
		}
		e.id, e.page, e.summary = spec.PageID(r.ID), s.names[r.File], summarize(r.Command)
		e.bound = e.bound || s.namesakes[pagePart(r.ID)] > 1
		if perImplementation {
			e.implementation = run.Implementation
		}
		entries, recorded[r] = append(entries, e), true
		return true
	}
	var orphans []string // comments whose entry has been dropped
	for _, e := range b.entries {
		e.above, orphans = append(orphans, e.above...), nil
		judged := whole && s.isGone(e)
		if judged {
			// The example may have only changed its id, and the remark still hold.
			dropped = append(dropped, e.id)
			if e.remark != "" && !isCauseComment(e.remark) {
				e.above = append(e.above, e.remark+" (was on "+quoteIfNeeded(e.id)+")")
			}
		}
		for i := range runs {
			if r := ran[i][e.key()]; r != nil && r.Status != Skip && e.appliesTo(&runs[i]) {
				judged = true
				if record(e, &runs[i], r) {
					e.above = nil
				}
			}
		}
		if !judged {
			entries = append(entries, e)
		} else if len(e.above) > 0 {
			orphans = append(withoutTrailingBlanks(e.above), "")
		}
	}
	for i := range runs {
		comments := causeComments(runs[i])
		for j, r := range runs[i].Results {
			record(entry{remark: comments[r.ID]}, &runs[i], &runs[i].Results[j])
		}
	}
	b.entries, b.tail = entries, append(orphans, b.tail...)
	return dropped
}

const causePrefix = "# cause: "

// causeComments returns, by id, the comment for a new entry.
func causeComments(run Run) map[string]string {
	comments := map[string]string{}
	for _, cause := range run.Causes {
		for _, id := range cause.Examples {
			comments[id] = causePrefix + strconv.Quote(cause.Summary)
		}
	}
	return comments
}

// isCauseComment reports whether a comment is one of causeComments, with nothing added by the user.
func isCauseComment(comment string) bool {
	quoted, hasPrefix := strings.CutPrefix(comment, causePrefix)
	_, err := strconv.Unquote(quoted)
	return hasPrefix && err == nil
}

// Lists returns a test of whether the baseline lists a result's example.
func (b *Baseline) Lists(implementation string, pages []*spec.Page) func(Result) bool {
	s, listed := b.survey(pages), map[key]bool{}
	for _, e := range b.entries {
		if e.appliesTo(&Run{Implementation: implementation}) {
			listed[e.key()] = true
		}
	}
	return func(r Result) bool {
		keys := s.keysOf(r.ID, r.File)
		return listed[keys[0]] || listed[keys[1]]
	}
}

func summarize(command string) string {
	const maxLength = 60 // characters
	return shorten(strings.Join(strings.Fields(command), " "), maxLength)
}
