package xarpite

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/rivo/uniseg"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/builtin"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// An Error is a script's failure.
type Error struct {
	Message      string
	Thrown       bool   // an uncaught value, and not a native error
	File         string // "-" for a script given as text, "" if the place is unknown
	Line, Column int    // from 1; a column counts UTF-16 units, as strings do

	report string // what the command prints
	cause  error
}

func (e *Error) Error() string {
	if e.File == "" {
		return e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// Unwrap returns what ended the run from outside: a cancellation, a failed write
// or [ErrTooManySteps].
func (e *Error) Unwrap() error { return e.cause }

// An ExitError is the status that a script gave to EXIT, which may be 0.
type ExitError int

func (e ExitError) Error() string { return value.Exit(e).Error() }

func describeFatal(library *builtin.Library, fatal error) error {
	if status, ok := errors.AsType[value.Exit](fatal); ok {
		return ExitError(status)
	}
	described := describe(library, fatal)
	described.cause = errors.Unwrap(fatal)
	return described
}

func describe(library *builtin.Library, err error) *Error {
	e := &Error{Message: wtf8.ToUTF8(library.Explain(err))}
	var trace value.Trace
	switch err := err.(type) {
	case *value.Throw:
		trace, e.Thrown = err.Trace, true
	case *value.Error:
		trace = err.Trace
	case *value.Fatal:
		trace = err.Trace
	}
	e.report = "ERROR: " + e.Message + "\n"
	for i, position := range trace.Positions {
		p := placeOf(position, library.WorkingDir())
		if i == 0 {
			e.File, e.Line, e.Column = p.file, p.line, p.column
		}
		if !e.Thrown {
			e.report += p.pointer()
			return e
		}
		e.report += p.traceLine()
	}
	if trace.Omitted > 0 {
		e.report += fmt.Sprintf("  ... and %d more\n", trace.Omitted)
	}
	return e
}

// A place is a position as a file, line and column, with the text of its line
// before and after it.
type place struct {
	file          string
	line, column  int
	before, after []uint16
}

func placeOf(p value.Position, dir string) place {
	before, after := p.Source.Text[:p.Offset], p.Source.Text[p.Offset:]
	line := 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	before = before[strings.LastIndexAny(before, "\r\n")+1:]
	if end := strings.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	// No more of a line is ever shown, and one line may be megabytes long.
	const context = 1000
	return place{
		file: strings.TrimPrefix(p.Source.Location, strings.TrimSuffix(dir, "/")+"/"),
		line: line, column: wtf8.Len(before) + 1,
		before: wtf8.AppendUnits(nil, before[max(0, len(before)-context):]), after: wtf8.AppendUnits(nil, after[:min(len(after), context)]),
	}
}

// excerpt keeps up to left units before the position and right from it on.
func (p place) excerpt(left, right int) (before, after string) {
	before = string(utf16.Decode(p.before[max(0, len(p.before)-left):]))
	after = string(utf16.Decode(p.after[:min(right, len(p.after))]))
	if len(p.before) > left {
		before = "..." + before
	}
	if len(p.after) > right {
		after += "..."
	}
	return before, after
}

// traceLine is one line of the trace that the language prints for a thrown value.
func (p place) traceLine() string {
	const left, right = 10, 11 // the language fixes this layout
	before, after := p.excerpt(left, right)
	return fmt.Sprintf("  at %s:%-7s  %*s%s%s\n", p.file, fmt.Sprintf("%d:%d", p.line, p.column), max(0, left-len(p.before)), "", before, after)
}

// pointer shows the source line with a caret under the position.
func (p place) pointer() string {
	const left, right = 60, 40 // UTF-16 units shown on each side
	before, after := p.excerpt(left, right)
	printable := func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}
	before, after = strings.Map(printable, before), strings.Map(printable, after)
	return fmt.Sprintf("  at %s:%d:%d\n    %s%s\n    %*s^\n", p.file, p.line, p.column, before, after, uniseg.StringWidth(before), "")
}
