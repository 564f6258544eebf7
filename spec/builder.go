package spec

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A pageBuilder collects the headings, examples and errors that a dialect finds
// in a page. Its line numbers count from 1.
type pageBuilder struct {
	*Page
	outline []outlineEntry // one for each of the Sections
	open    []int          // the indexes of the sections that have not ended, outermost first
	errors  []pageError
}

// An outlineEntry is what the builder knows of a Section while it reads the page.
type outlineEntry struct {
	level           int  // of its heading
	parent          int  // the index of the section around it, or -1
	hasCode         bool // it has a code block, or code in its heading
	isDeclaredProse bool // it, or a section around it, has <!-- xa-conform: prose -->
}

// A pageError is a mistake in a page, with the fence that it makes unreadable.
type pageError struct {
	line    int
	message string
	fence   int    // the line on which the fence opens; 0 for a mistake outside any fence
	source  string // the text of the fence, or of the line
}

func (r Reader) newBuilder(file string) *pageBuilder {
	return &pageBuilder{Page: &Page{File: filepath.ToSlash(file), Language: languageOf(file), text: &text{}, reader: r}}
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
	b.open = slices.DeleteFunc(b.open, func(i int) bool { return b.outline[i].level >= level })
	entry, path := outlineEntry{level: level, parent: -1}, []string{title}
	if len(b.open) > 0 {
		entry.parent = b.open[len(b.open)-1]
		entry.isDeclaredProse = b.outline[entry.parent].isDeclaredProse
		path = slices.Concat(b.Sections[entry.parent].Path, path)
	}
	b.open = append(b.open, len(b.Sections))
	b.outline = append(b.outline, entry)
	b.Sections = append(b.Sections, Section{Path: path, Line: line})
}

// noteCode records that the current section shows code.
func (b *pageBuilder) noteCode() {
	if len(b.outline) > 0 {
		b.outline[len(b.outline)-1].hasCode = true
	}
}

// declareProse records that the current section and its subsections need no example.
func (b *pageBuilder) declareProse() {
	if len(b.outline) > 0 {
		b.outline[len(b.outline)-1].isDeclaredProse = true
	}
}

// findProse sets Prose in each section, from the calls of noteCode and declareProse.
func (b *pageBuilder) findProse() {
	for i := range b.Sections {
		b.Sections[i].Prose = true
	}
	for i, entry := range b.outline {
		if entry.hasCode && !entry.isDeclaredProse {
			for ; i >= 0; i = b.outline[i].parent {
				b.Sections[i].Prose = false
			}
		}
	}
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

// addMalformedExamples replaces the examples of each fence that has mistakes by
// one Malformed example, and adds one for each mistake outside a fence.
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
			for ; section >= 0; section = b.outline[section].parent {
				b.Sections[section].Examples++
			}
		}
	}
}
