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
	lineEnd string   // "\n" or "\r\n", as in the file

	// unsaved has one function for each call of Record that is not written yet. If
	// another process has changed the file, Write replays them on the new content.
	unsaved []func(*Baseline)
	stored  string // the file's text when it was read or written
}

// An entry is a line of a baseline, with the comments that go with it.
type entry struct {
	id             string
	implementation string // "" for any
	page           string // relative to the baseline's directory; "" for the built-in specification
	// onlyThisPage restricts the entry to its page. It is set when several pages
	// have the same file name, because their examples can then have the same id.
	onlyThisPage  bool
	command       string // the start of the command, for whoever reviews the file
	commentsAbove []string
	comment       string // at the end of the line, with its #
}

func (e entry) appliesTo(run *Run) bool {
	return e.implementation == "" || e.implementation == run.Implementation
}

// Apply changes the status of each result that the baseline lists: Fail becomes
// Known, and Pass becomes Fixed. It also lists in run.Gone the entries whose example
// no longer exists. pages must contain every page that was read, even if its examples
// did not run.
func (b *Baseline) Apply(run *Run, pages []*spec.Page) {
	index := b.indexPages(pages)
	isListed := b.Lists(run.Implementation, pages)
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

// Record adds an entry for each failure in runs, and removes the entry of each
// pass. If a run has Causes, each new entry gets its cause as a comment.
//
// If the runs cover every example of pages, Record also removes the entries whose
// example no longer exists, and returns their ids. All other entries stay.
func (b *Baseline) Record(runs []Run, pages []*spec.Page) (dropped []string) {
	b.unsaved = append(b.unsaved, func(newer *Baseline) { newer.record(runs, pages) })
	return b.record(runs, pages)
}

func (b *Baseline) record(runs []Run, pages []*spec.Page) (dropped []string) {
	index := b.indexPages(pages)
	ranAll := len(runs) > 0 && len(runs[0].Results) == len(spec.Examples(pages))
	perImplementation := len(runs) > 1 || slices.ContainsFunc(b.entries, func(e entry) bool { return e.implementation != "" })
	resultsByKey := make([]map[entryKey]*Result, len(runs)) // for each run, its results by key
	for i, run := range runs {
		resultsByKey[i] = map[entryKey]*Result{}
		for j, r := range run.Results {
			for _, k := range index.keysOf(r.ID, r.File) {
				resultsByKey[i][k] = &run.Results[j]
			}
		}
	}
	var entries []entry
	recorded := map[*Result]bool{}
	// addIfFailing adds e as the entry for r, if r is a failure that has no entry
	// yet. It reports whether it added e.
	addIfFailing := func(e entry, run *Run, r *Result) bool {
		if r.Status.Passed() || r.Status == Skip || recorded[r] {
			return false
		}
		e.id = spec.PageID(r.ID)
		e.page = index.names[r.File]
		e.command = commandStart(r.Command)
		e.onlyThisPage = e.onlyThisPage || index.pagesWithPrefix[idPrefix(r.ID)] > 1
		if perImplementation {
			e.implementation = run.Implementation
		}
		entries = append(entries, e)
		recorded[r] = true
		return true
	}
	var orphanComments []string // comments whose entry was removed; they move to the next entry
	for _, e := range b.entries {
		e.commentsAbove = append(orphanComments, e.commentsAbove...)
		orphanComments = nil
		// An entry is outdated if its example is gone or has a new result. It is then
		// removed, and added again if the example still fails.
		isOutdated := ranAll && index.isGone(e)
		if isOutdated {
			// Keep the user's comment: the example may only have changed its id.
			dropped = append(dropped, e.id)
			if e.comment != "" && !isCauseComment(e.comment) {
				e.commentsAbove = append(e.commentsAbove, e.comment+" (was on "+quoteIfNeeded(e.id)+")")
			}
		}
		for i := range runs {
			if r := resultsByKey[i][e.key()]; r != nil && r.Status != Skip && e.appliesTo(&runs[i]) {
				isOutdated = true
				if addIfFailing(e, &runs[i], r) {
					e.commentsAbove = nil
				}
			}
		}
		if !isOutdated {
			entries = append(entries, e)
		} else if len(e.commentsAbove) > 0 {
			orphanComments = append(withoutTrailingBlanks(e.commentsAbove), "")
		}
	}
	for i := range runs {
		comments := causeComments(runs[i])
		for j, r := range runs[i].Results {
			addIfFailing(entry{comment: comments[r.ID]}, &runs[i], &runs[i].Results[j])
		}
	}
	b.entries, b.tail = entries, append(orphanComments, b.tail...)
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

// isCauseComment reports whether causeComments generated a comment, and the user has not added to it.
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
	return shorten(collapseSpace(command), maxLength)
}

// collapseSpace trims text, and replaces each run of white space with one space.
func collapseSpace(text string) string { return strings.Join(strings.Fields(text), " ") }
