package spec

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// commandFeed gives the shell's parser one line at a time, and ends at the first
// prompt or output line that it finds the parser at rest for.
type commandFeed struct {
	parser  *syntax.Parser
	lines   []string // of the command so far
	source  []byte   // the same, as the parser is given them
	unread  int      // bytes at the end of source
	rest    []sourceLine
	crossed bool        // a prompt or an output line has become part of the command
	runOn   *sourceLine // the first line that was taken when the command was already complete
}

var (
	errCommandTooLong = fmt.Errorf("the command is longer than the limit of %d KiB", maxCommandSize>>10)
	errCommandTooDeep = errors.New("the command is nested thousands deep")
)

func (f *commandFeed) Read(p []byte) (int, error) {
	if f.unread == 0 {
		isOpen := f.parser.Incomplete()
		if len(f.rest) == 0 || isMarked(f.rest[0]) && !isOpen {
			return 0, io.EOF
		}
		f.crossed = f.crossed || isMarked(f.rest[0])
		f.take(isOpen)
	}
	if len(f.source) > maxCommandSize {
		return 0, errCommandTooLong
	}
	// The parser recurses without a limit, and only its stack tells how deep.
	if len(f.source) > len(p) && runtime.Callers(maxShellFrames, make([]uintptr, 1)) > 0 {
		return 0, errCommandTooDeep
	}
	n := copy(p, f.source[len(f.source)-f.unread:])
	f.unread -= n
	return n, nil
}

// take makes the next line part of the command.
func (f *commandFeed) take(isOpen bool) {
	if !isOpen && f.runOn == nil && strings.TrimSpace(f.rest[0].text) != "" {
		f.runOn = &f.rest[0]
	}
	f.add(f.rest[0].text)
	f.rest = f.rest[1:]
}

func (f *commandFeed) add(line string) {
	f.lines = append(f.lines, line)
	if endsInCommentedBackslash(f.source, line) {
		line += " " // or the parser, unlike bash, would join the next line to this
	}
	f.source, f.unread = append(append(f.source, line...), '\n'), len(line)+1
}

// endsInCommentedBackslash tells a comment by a quote having no effect in it.
func endsInCommentedBackslash(before []byte, line string) bool {
	const maxProbed = 8 << 10 // since each probe parses the whole command
	stem, hasBackslash := strings.CutSuffix(line, `\`)
	if !hasBackslash || !strings.Contains(stem, "#") || len(before)+len(line) > maxProbed {
		return false
	}
	source := string(before) + stem
	return fmt.Sprint(parseError(source+" ")) == fmt.Sprint(parseError(source+` '"`))
}

func parseError(source string) error {
	_, err := syntax.NewParser().Parse(strings.NewReader(source), "")
	return err
}

// parse reads as much as belongs to the command.
func (f *commandFeed) parse() (err error) {
	for _, err = range f.parser.StmtsSeq(f) {
	}
	switch {
	case errors.Is(err, errCommandTooLong), errors.Is(err, errCommandTooDeep):
		f.rest = nil
		return err
	case err != nil && (f.crossed || syntax.IsIncomplete(err)):
		_, cause, _ := strings.Cut(err.Error(), ": ") // drops the position within the command
		return fmt.Errorf("the command never ends: %s", cause)
	}
	// Whether the rest is valid is for bash to say; it ends where any command would.
	for len(f.rest) > 0 && !isMarked(f.rest[0]) {
		f.take(false)
	}
	return nil
}

func isMarked(line sourceLine) bool {
	kind, _ := classify(line.text)
	return kind != plainLine && kind != blankLine
}

// A foundCommand is a command in a fence.
type foundCommand struct {
	text  string
	lines int         // how many belong to it after the first
	runOn *sourceLine // see commandFeed
}

var errSwallows = errors.New(`the command ends in \, which would swallow the line after it`)

// readCommand returns the command that starts with first.
func readCommand(first string, following []sourceLine) (foundCommand, error) {
	feed := &commandFeed{parser: syntax.NewParser(), rest: following}
	feed.add(first)
	err := feed.parse()
	lines := feed.lines
	for len(lines) > 1 && strings.TrimSpace(lines[len(lines)-1]) == "" {
		lines = lines[:len(lines)-1]
	}
	// A marked line must close something. If it does not, a backslash has pulled it in.
	last := len(lines) - 1
	if err == nil && last > 0 && isMarked(sourceLine{text: lines[last]}) && parseError(strings.Join(lines[:last], "\n")) == nil {
		err = errSwallows
	}
	return foundCommand{strings.Join(lines, "\n"), len(following) - len(feed.rest), feed.runOn}, err
}

// checkComplete says why lines are not a whole command, or returns nil.
func checkComplete(lines []string) error {
	const sentinel = "# which only a backslash or an open quote takes in"
	feed := &commandFeed{parser: syntax.NewParser(), rest: []sourceLine{{text: sentinel}}}
	for _, line := range lines {
		feed.add(line)
	}
	feed.unread = len(feed.source)
	if err := feed.parse(); err != nil || !feed.crossed {
		return err
	}
	return errSwallows
}
