package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/xa-conform/xa-conform/reports"
)

// tell prints a message for the user to stderr, with control characters escaped.
func (c cli) tell(format string, args ...any) {
	fmt.Fprintln(c.stderr, "xa-conform:", reports.Printable(fmt.Sprintf(format, args...)))
}

// tellError prints each line of err to stderr. It does nothing if err is nil.
func (c cli) tellError(err error) {
	if err == nil {
		return
	}
	for line := range strings.Lines(err.Error()) {
		c.tell("%s", strings.TrimSuffix(line, "\n"))
	}
}

// A lineBuffer collects lines for stdout.
type lineBuffer struct{ strings.Builder }

// add formats and appends one line, with control characters escaped.
func (l *lineBuffer) add(format string, args ...any) {
	l.WriteString(reports.Printable(fmt.Sprintf(format, args...)) + "\n")
}

// print writes lines to stdout.
func (c cli) print(lines *lineBuffer) error {
	_, err := io.WriteString(c.stdout, lines.String())
	return err
}

// isTerminal reports whether w is a terminal that supports escape sequences.
func (c cli) isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && c.getenv("TERM") != "dumb"
}
