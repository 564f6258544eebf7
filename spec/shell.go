package spec

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// This file finds where a shell command ends.

var (
	errCommandTooLong  = fmt.Errorf("the command is longer than the limit of %d KiB", maxCommandSize>>10)
	errTooManyBrackets = fmt.Errorf("the command has more than the limit of %d opening brackets", maxCommandBrackets)
	errFinalBackslash  = errors.New(`the command ends in \, which would join it to the line after it`)
)

// A commandScanner is an io.Reader that hands a command to the shell parser one
// line at a time, as a terminal would. Between two lines, the parser can then say
// whether the command is complete. Parsing the command anew after each line
// would be simpler, but takes quadratic time on a long here-document.
type commandScanner struct {
	// next returns the command's next line, or false if it has no more.
	// isComplete says whether the lines so far are a whole command.
	next func(isComplete bool) (line string, ok bool)

	parser   *syntax.Parser
	lines    []string // the command so far
	source   []byte   // the same lines, as the parser gets them
	unread   int      // how many bytes at the end of source the parser has yet to read
	brackets int      // how many opening brackets source has
}

// scanCommand reads the command that starts with the line first, and takes its
// other lines from next. It returns the lines read, and the parser's error if any.
func scanCommand(first string, next func(isComplete bool) (string, bool)) ([]string, error) {
	s := &commandScanner{next: next, parser: syntax.NewParser()}
	s.add(first)
	var err error
	for _, err = range s.parser.StmtsSeq(s) {
	}
	return s.lines, err
}

func (s *commandScanner) Read(p []byte) (int, error) {
	if s.unread == 0 {
		line, ok := s.next(!s.parser.Incomplete())
		if !ok {
			return 0, io.EOF
		}
		s.add(line)
	}
	if len(s.source) > maxCommandSize {
		return 0, errCommandTooLong
	}
	if s.brackets > maxCommandBrackets {
		return 0, errTooManyBrackets
	}
	n := copy(p, s.source[len(s.source)-s.unread:])
	s.unread -= n
	return n, nil
}

func (s *commandScanner) add(line string) {
	s.lines = append(s.lines, line)
	s.brackets += strings.Count(line, "(") + strings.Count(line, "[") + strings.Count(line, "{")
	if endsInCommentedBackslash(s.source, line) {
		line += " " // Without it the parser, unlike bash, joins the next line to the comment.
	}
	s.source = append(append(s.source, line...), '\n')
	s.unread = len(line) + 1
}

// endsInCommentedBackslash reports whether line ends in a \ that is inside a
// comment. If it is, putting quotes in its place leaves the parse result unchanged.
// before is the command's earlier lines.
func endsInCommentedBackslash(before []byte, line string) bool {
	const maxSize = 8 << 10 // since each check parses the whole command twice
	stem, hasBackslash := strings.CutSuffix(line, `\`)
	if !hasBackslash || !strings.Contains(stem, "#") || len(before)+len(line) > maxSize {
		return false
	}
	source := string(before) + stem
	return parseError(source+" ") == parseError(source+` '"`)
}

// parseError returns the syntax error in a command, or the zero value if it has none.
func parseError(command string) syntax.ParseError {
	_, err := syntax.NewParser().Parse(strings.NewReader(command), "")
	parseErr, _ := errors.AsType[syntax.ParseError](err)
	return parseErr
}

func isOverLimit(err error) bool {
	return errors.Is(err, errCommandTooLong) || errors.Is(err, errTooManyBrackets)
}

// neverEnds rewords an error of the shell parser. It leaves out the position,
// which counts from the start of the command and not of the page.
func neverEnds(err error) error {
	if parseErr, ok := errors.AsType[syntax.ParseError](err); ok {
		return fmt.Errorf("the command never ends: %s", parseErr.Text)
	}
	return fmt.Errorf("the command never ends: %w", err)
}
