package spec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A pageBuilder collects the headings, examples and errors that a dialect finds
// in a page. Its line numbers count from 1.
type pageBuilder struct {
	*Page
	open    []openSection // the sections that have not ended, outermost first
	parents []int         // for each of the Sections, the index of the one around it, or -1
	errors  []pageError
}

type openSection struct{ level, index int }

// A pageError is a mistake in a page, with the fence that it makes unreadable.
type pageError struct {
	line    int
	message string
	fence   int    // the line on which the fence opens; 0 for a mistake outside any fence
	source  string // the text of the fence, or of the line
}

// fail records a mistake that is in no fence. Line 0 stands for the whole page.
func (b *pageBuilder) fail(line int, format string, args ...any) {
	mistake := pageError{line: line, message: fmt.Sprintf(format, args...)}
	if line > 0 && line <= len(b.text.lines) {
		mistake.source = b.text.lines[line-1]
	}
	b.errors = append(b.errors, mistake)
}

func (b *pageBuilder) heading(line, level int, title string) {
	b.open = slices.DeleteFunc(b.open, func(s openSection) bool { return s.level >= level })
	parent, path := -1, []string{title}
	if len(b.open) > 0 {
		parent = b.open[len(b.open)-1].index
		path = slices.Concat(b.Sections[parent].Path, path)
	}
	b.open = append(b.open, openSection{level, len(b.Sections)})
	b.parents = append(b.parents, parent)
	b.Sections = append(b.Sections, Section{Path: path, Line: line})
}

func (b *pageBuilder) example(e Example) { b.Examples = append(b.Examples, e) }

// finish returns the page, or its mistakes as one error.
func (b *pageBuilder) finish() (*Page, error) {
	slices.SortStableFunc(b.errors, func(x, y pageError) int { return cmp.Compare(x.line, y.line) })
	if len(b.errors) > 0 && !b.reader.KeepGoing {
		var errs []error
		for _, mistake := range b.errors {
			errs = append(errs, &Error{b.File, mistake.line, mistake.message})
		}
		return nil, errors.Join(errs...)
	}
	b.addMalformedExamples()
	b.placeExamples()
	b.assignIDs()
	return b.Page, nil
}

// addMalformedExamples replaces the examples of each fence that has a mistake
// by one Malformed example, and adds one for each mistake outside a fence.
func (b *pageBuilder) addMalformedExamples() {
	var malformed []Example
	hasMistake := map[int]bool{} // by the line on which a fence opens
	for _, mistake := range b.errors {
		if hasMistake[mistake.fence] {
			continue
		}
		hasMistake[mistake.fence] = mistake.fence > 0
		malformed = append(malformed, Example{
			Line:      max(mistake.line, 1),
			Fence:     mistake.fence,
			Command:   strings.TrimPrefix(mistake.source, "$ "),
			Malformed: mistake.message,
		})
	}
	b.Examples = slices.DeleteFunc(b.Examples, func(e Example) bool { return hasMistake[e.Fence] })
	b.Examples = append(b.Examples, malformed...)
	slices.SortStableFunc(b.Examples, func(x, y Example) int { return cmp.Compare(x.Line, y.Line) })
}

// placeExamples gives each example its page and section, and counts it in that
// section and in the sections around it.
func (b *pageBuilder) placeExamples() {
	for i := range b.Examples {
		e := &b.Examples[i]
		e.File, e.Language, e.Section = b.File, b.Language, []string{}
		if section := b.SectionAt(e.Line); section >= 0 {
			e.Section = b.Sections[section].Path
			b.Sections[section].Examples++
		}
	}
	for i := len(b.Sections) - 1; i >= 0; i-- {
		if parent := b.parents[i]; parent >= 0 {
			b.Sections[parent].Examples += b.Sections[i].Examples
		}
	}
}
