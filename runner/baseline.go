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

	// unsaved holds the calls of Record since the file was read. Write repeats
	// them on the file's new content, if another process has changed it.
	unsaved []func(*Baseline)
	stored  string // the file's text when it was read or written
}

// An entry is a line of a baseline, with the comments that go with it.
type entry struct {
	id             string
	implementation string // "" for any
	page           string // relative to the baseline's folder; "" for the embedded spec
	// onlyThisPage says that several pages have had the same name, so that the
	// id alone could match an example of another page.
	onlyThisPage  bool
	command       string // the start of the command, for whoever reviews the file
	commentsAbove []string
	comment       string // at the end of the line, with its #
}

func (e entry) appliesTo(run *Run) bool {
	return e.implementation == "" || e.implementation == run.Implementation
}

// Apply changes the status of each result that the baseline lists: Fail becomes
// Known, and Pass becomes Fixed. It also sets run.Gone. pages are all those that
// were read, including any whose examples did not run.
func (b *Baseline) Apply(run *Run, pages []*spec.Page) {
	index, isListed := b.indexPages(pages), b.Lists(run.Implementation, pages)
	for _, e := range b.entries {
		if e.appliesTo(run) && index.isGone(e) {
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

// Record adds an entry for each failure of runs, and removes the entry of each
// pass. A new entry is commented with its cause, if the run has Causes. If runs
// hold every example of pages, Record also drops the entries whose example no
// longer exists, and returns their ids. Every other entry stays.
func (b *Baseline) Record(runs []Run, pages []*spec.Page) (dropped []string) {
	b.unsaved = append(b.unsaved, func(newer *Baseline) { newer.record(runs, pages) })
	return b.record(runs, pages)
}

func (b *Baseline) record(runs []Run, pages []*spec.Page) (dropped []string) {
	index := b.indexPages(pages)
	ranAll := len(runs) > 0 && len(runs[0].Results) == len(spec.Examples(pages))
	perImplementation := len(runs) > 1 || slices.ContainsFunc(b.entries, func(e entry) bool { return e.implementation != "" })
	ran := make([]map[entryKey]*Result, len(runs))
	for i, run := range runs {
		ran[i] = map[entryKey]*Result{}
		for j, r := range run.Results {
			for _, k := range index.keysOf(r.ID, r.File) {
				ran[i][k] = &run.Results[j]
			}
		}
	}
	var entries []entry
	recorded := map[*Result]bool{}
	// addIfFailing reports whether it added e as the entry for r.
	addIfFailing := func(e entry, run *Run, r *Result) bool {
		if r.Status.Passed() || r.Status == Skip || recorded[r] {
			return false
		}
		e.id, e.page, e.command = spec.PageID(r.ID), index.names[r.File], commandStart(r.Command)
		e.onlyThisPage = e.onlyThisPage || index.pagesNamed[pagePart(r.ID)] > 1
		if perImplementation {
			e.implementation = run.Implementation
		}
		entries, recorded[r] = append(entries, e), true
		return true
	}
	var looseComments []string // comments whose entry has been dropped
	for _, e := range b.entries {
		e.commentsAbove, looseComments = append(looseComments, e.commentsAbove...), nil
		isSettled := ranAll && index.isGone(e) // these runs decide whether e stays
		if isSettled {
			// Keep the user's comment: the example may only have changed its id.
			dropped = append(dropped, e.id)
			if e.comment != "" && !isCauseComment(e.comment) {
				e.commentsAbove = append(e.commentsAbove, e.comment+" (was on "+quoteIfNeeded(e.id)+")")
			}
		}
		for i := range runs {
			if r := ran[i][e.key()]; r != nil && r.Status != Skip && e.appliesTo(&runs[i]) {
				isSettled = true
				if addIfFailing(e, &runs[i], r) {
					e.commentsAbove = nil
				}
			}
		}
		if !isSettled {
			entries = append(entries, e)
		} else if len(e.commentsAbove) > 0 {
			looseComments = append(withoutTrailingBlanks(e.commentsAbove), "")
		}
	}
	for i := range runs {
		comments := causeComments(runs[i])
		for j, r := range runs[i].Results {
			addIfFailing(entry{comment: comments[r.ID]}, &runs[i], &runs[i].Results[j])
		}
	}
	b.entries, b.tail = entries, append(looseComments, b.tail...)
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

// Lists returns a function that reports whether the baseline has an entry for a result.
func (b *Baseline) Lists(implementation string, pages []*spec.Page) func(Result) bool {
	index, listed := b.indexPages(pages), map[entryKey]bool{}
	for _, e := range b.entries {
		if e.appliesTo(&Run{Implementation: implementation}) {
			listed[e.key()] = true
		}
	}
	return func(r Result) bool {
		keys := index.keysOf(r.ID, r.File)
		return listed[keys[0]] || listed[keys[1]]
	}
}

func commandStart(command string) string {
	const maxLength = 60 // characters
	return shorten(strings.Join(strings.Fields(command), " "), maxLength)
}
