// Package spec reads the examples of a manual, rewrites their expected output
// and compares translations. It also carries the specification of Xarpite.
package spec

import (
	"fmt"
	"time"
)

// A Page is one document.
type Page struct {
	File     string // as the user named it, with forward slashes
	Language string // from a folder such as en/ or a name such as x.en.md; may be ""
	Root     string // the file or folder, of those that were named, in which it was found
	Embedded bool   // it is part of this package, and File is not on disk
	Sections []Section
	Examples []Example
	Ignored  []Ignored

	text   *text
	reader Reader
}

// A Section is a heading.
type Section struct {
	Path     []string // the headings from the outermost down to this one
	Line     int
	Examples int // in it and in its subsections
}

// An Example is a command with the output that it should have.
type Example struct {
	// ID is the same wherever the page lies and whatever surrounds the example.
	ID       string
	File     string
	Language string // of its page
	Line     int    // of the prompt
	Section  []string
	Fence    int    // the line on which its fence opens; 0 if its dialect has none
	Rule     string // the paragraph above its fence, in Markdown
	Folded   bool   // its fence is inside a <details> element

	// Malformed, if not empty, says why the page cannot be read at Line. Such an
	// example stands for a whole fence and must fail without being run: Command is
	// then the fence's text. Only a Reader with KeepGoing returns one.
	Malformed string

	Command  string // for bash, without a final newline
	Expected string // each line ends in a newline
	// Pattern, if not empty, is a regular expression for the whole output, and
	// Expected is only what to show for it.
	Pattern string
	Match   string        // "glob" or "regex", if Expected is written as one
	Skip    string        // the reason not to run it, if there is one
	Timeout time.Duration // 0 for the run's own
	Status  *int          // the exit status that it must have, if its page says
	// OneShell says that the examples of its fence share a shell and a
	// directory. Before then holds the commands that come before it there.
	OneShell bool
	Before   []string

	output lineSpan // where Expected is written, or would be
}

// An Ignored is a block that looks like examples but is not run.
type Ignored struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Reason string `json:"reason"`
}

// A lineSpan is the lines from start up to end, counted from 0.
type lineSpan struct{ start, end int }

// An Error is a fault in a page.
type Error struct {
	File    string
	Line    int // 0 if it concerns the whole file
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// The limits on a page. Beyond them the libraries that read Markdown and shell
// would take minutes or overflow the stack.
const (
	maxPageSize    = 32 << 20
	maxNesting     = 100 // lists and quotes opened on one line
	maxCommandSize = 512 << 10
	maxShellFrames = 20_000 // a few for each bracket of a command
)

// Examples returns the examples of all pages, in order.
func Examples(pages []*Page) (examples []Example) {
	for _, page := range pages {
		examples = append(examples, page.Examples...)
	}
	return examples
}

// Untested returns the outermost sections that have no example.
func (p *Page) Untested() (sections []Section) {
	within := 0 // the depth of the untested section being passed over
	for _, section := range p.Sections {
		if within > 0 && len(section.Path) > within {
			continue
		}
		within = 0
		if section.Examples == 0 {
			sections, within = append(sections, section), len(section.Path)
		}
	}
	return sections
}
