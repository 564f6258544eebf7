// Package hint recognises a failure that comes from how a page is written, and not
// from the program under test, and names the option that would mend it.
//
// It knows three such causes: the command needs what an earlier command did
// (state.go), it reads a file that is not there (files.go), or the expected output
// is in another tool's notation (notation.go). A hint is a guess, and never changes
// a verdict.
package hint

import (
	"cmp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A Failure is an example that failed.
type Failure struct {
	Example   spec.Example
	Earlier   []spec.Example // those before it on its page
	Actual    string         // what it printed
	IsConsole bool           // its page is in the console dialect
	HasFiles  bool           // --files was given
}

// Hint returns advice for the author of the page, or "" if there is none.
func (f Failure) Hint() string {
	if f.Example.Malformed != "" {
		return ""
	}
	// A file that an earlier command makes is not one to copy in, so state comes first.
	return join(cmp.Or(f.stateHint(), f.filesHint()), f.statusHint(), f.patternHint(), f.commentHint())
}

// join joins the hints that are not empty.
func join(hints ...string) string {
	return strings.Join(slices.DeleteFunc(hints, func(hint string) bool { return hint == "" }), "; ")
}
