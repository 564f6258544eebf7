// Package spec reads the examples of a manual, rewrites their expected output
// and compares translations. It also embeds the specification of Xarpite.
//
// A [Reader] turns each file into a [Page]. It decodes the text and hands it to a
// dialect, such as Markdown with shell fences, which finds each [Section] and
// [Example]. [Embedded] returns the pages of the specification. This package runs
// nothing: package runner does that.
//
// A Page keeps the bytes of its file, so [Page.Update] can replace expected output
// and change nothing else. [Compare] pairs the examples of two translations.
package spec

import (
	"fmt"
	"time"
)

// A Page is one file of a manual.
type Page struct {
	File     string // as the user named it, with forward slashes
	Language string // from a folder such as en/ or a name such as x.en.md; may be ""
	Root     string // the argument of Reader.Read under which the page was found
	Embedded bool   // the page is part of this package, and File is not on disk
	Sections []Section
	Examples []Example
	Ignored  []Ignored
	// IgnoredLabels has the label of each fence that is Ignored because of its
	// label. Reader.Fences can make such a fence run.
	IgnoredLabels []string

	text   *text
	reader Reader
}

// A Section is a heading and the text under it.
type Section struct {
	Path     []string // the headings from the outermost down to this one
	Line     int
	Examples int // how many it has, with those of its subsections
	// Prose says that the section needs no example. Either it and its subsections
	// have no code block and no code in a heading, or a comment in it says
	// <!-- xa-conform: prose -->. It is false in a page that is not Markdown.
	Prose bool
}

func (s Section) title() string { return s.Path[len(s.Path)-1] }

// An Example is a command with the output that it should have.
type Example struct {
	// ID is the page's language and base name, and a hash of Command, as in
	// "en/array.md#3fa9c01b7e". It stays the same when the example or the page moves.
	ID       string
	File     string
	Language string   // of its page
	Line     int      // of the prompt
	Section  []string // the Path of its section
	Fence    int      // the line on which its fence opens; 0 if its dialect has none
	Rule     string   // the paragraph above its fence, in Markdown
	Folded   bool     // its fence is inside a <details> element

	// Malformed, if not empty, says why the page cannot be read at Line. Such an
	// example stands for a whole fence and must fail without being run: Command is
	// then the fence's text. Only a Reader with KeepGoing returns one.
	Malformed string

	Command  string // for bash, without a final newline
	Expected string // each line ends in a newline
	// Pattern, if not empty, is a regular expression for the whole output, and
	// Expected is then only for display.
	Pattern string
	Match   string        // "glob" or "regex", if Expected is written as one
	Skip    string        // the reason not to run it, if there is one
	Timeout time.Duration // 0 for the run's own
	Status  *int          // the exit status that it must have, if its page says
	// OneShell says that the examples of its fence share a shell and a
	// directory. If so, Before holds the earlier commands of the fence.
	OneShell bool
	Before   []string

	output lineSpan // where Expected is written, or would be
	// doubtful has the lines of Expected that may be meant as comments or commands.
	// Rewrite does not delete them.
	doubtful []string

	comments      commentRule // in the console dialect, how the lines after the command are read
	commentsAfter []string    // in the console dialect, the comments and blank lines after the output
}

// An Ignored is a block that looks like examples but is not run.
type Ignored struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Reason string `json:"reason"`
}

// A lineSpan is the lines from start up to end, counted from 0.
type lineSpan struct{ start, end int }

// An Error is a mistake in a page.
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
	// The shell parser recurses at each bracket and has no limit of its own. Counting
	// all opening brackets bounds its depth without parsing.
	maxCommandBrackets = 20_000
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
	untestedDepth := 0 // the depth of the untested section around this one, or 0
	for _, section := range p.Sections {
		if untestedDepth > 0 && len(section.Path) > untestedDepth {
			continue
		}
		untestedDepth = 0
		if section.Examples == 0 {
			sections, untestedDepth = append(sections, section), len(section.Path)
		}
	}
	return sections
}
