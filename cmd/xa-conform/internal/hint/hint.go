// Package hint recognises failures that are caused by the way a page is written, and
// not by the program under test. It suggests the option that would fix the page.
//
// It knows three causes:
//
//   - The command depends on an earlier command (state.go).
//   - The command reads a file that does not exist (files.go).
//   - The expected output uses the notation of another tool (notation.go).
//
// For the first two, effects.go analyses the shell commands. A hint is only a guess,
// and never changes the result of an example.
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
	Earlier   []spec.Example // the examples before it on its page
	Actual    string         // the actual output
	IsConsole bool           // its page is in the console dialect
	HasFiles  bool           // --files was given
}

// Hint returns advice for the author of the page, or "" if there is none.
func (f Failure) Hint() string {
	if f.Example.Malformed != "" {
		return ""
	}
	// If an earlier command creates the missing file, --files is the wrong advice.
	// So filesHint is used only if stateHint finds nothing.
	return join(cmp.Or(f.stateHint(), f.filesHint()), f.statusHint(), f.patternHint(), f.commentHint())
}

// join joins the hints that are not empty.
func join(hints ...string) string {
	return strings.Join(slices.DeleteFunc(hints, func(hint string) bool { return hint == "" }), "; ")
}
