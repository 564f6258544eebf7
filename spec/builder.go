package spec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// A pageBuilder is what a dialect reports its findings to. Its lines count from 1.
type pageBuilder struct {
	*Page
	open   []openSection
	faults []*Error
}

type openSection struct{ level, index int }

func (b *pageBuilder) fail(line int, format string, args ...any) {
	b.faults = append(b.faults, &Error{b.File, line, fmt.Sprintf(format, args...)})
}

func (b *pageBuilder) path() []string {
	if len(b.open) == 0 {
		return []string{}
	}
	return b.Sections[b.open[len(b.open)-1].index].Path
}

func (b *pageBuilder) heading(line, level int, title string) {
	b.open = slices.DeleteFunc(b.open, func(s openSection) bool { return s.level >= level })
	b.Sections = append(b.Sections, Section{Path: append(slices.Clip(b.path()), title), Line: line})
	b.open = append(b.open, openSection{level, len(b.Sections) - 1})
}

func (b *pageBuilder) example(e Example) {
	e.File, e.Language, e.Section = b.File, b.Language, b.path()
	b.Examples = append(b.Examples, e)
	for _, s := range b.open {
		b.Sections[s.index].Examples++
	}
}

func (b *pageBuilder) finish() (*Page, error) {
	if len(b.faults) == 0 {
		b.assignIDs()
		return b.Page, nil
	}
	slices.SortStableFunc(b.faults, func(x, y *Error) int { return cmp.Compare(x.Line, y.Line) })
	errs := make([]error, len(b.faults))
	for i, fault := range b.faults {
		errs[i] = fault
	}
	return nil, errors.Join(errs...)
}
