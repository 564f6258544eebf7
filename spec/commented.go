package spec

import (
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

const mayBePlainOutput = `this line would run as a command, but may be output; write output after "# ", or use --dialect console; start another command with "$ "`

// readCommented reads a fence of the default dialect, in which "$ " starts a
// command and "# " starts a line of output.
func readCommented(lines []sourceLine) (t transcript) {
	var (
		output  []sourceLine // of the latest command
		unsure  *sourceLine  // the first line that may be either a command or its output
		command commentedCommand
	)
	endExample := func() {
		for i, line := range output {
			if isAfterBlank := line.index > t.last().output.start+i; isAfterBlank {
				t.last().doubtful = append(t.last().doubtful, line.text)
			}
		}
		t.setOutput(output)
		if second := command.secondStatement; unsure == nil && second != nil && (!command.hasOutput || isContinuation(second.text)) {
			unsure = second
		}
		output = nil
	}
	for len(lines) > 0 {
		line := lines[0]
		lines = lines[1:]
		switch kind, text := classify(line.text); {
		case kind == promptLine:
			endExample()
			var err error
			command, lines, err = readCommentedCommand(text, lines)
			t.addCommand(line, command.lines)
			if err != nil {
				t.fail(line, err.Error())
			}
		case kind == mistypedLine:
			t.quiet, command.hasOutput = false, true
			t.fail(line, text)
		case kind == outputLine && len(t.examples) == 0:
			t.fail(line, `output comes before any command; if this line is a comment and the output has no "# ", use --dialect console`)
		case kind == outputLine:
			output, command.hasOutput = append(output, sourceLine{line.index, text}), true
		case kind == plainLine:
			t.fail(line, `this line starts with neither "$ " nor "# ", and continues no command`)
		}
	}
	endExample()
	if unsure != nil {
		// Any other mistake probably comes from reading output as shell.
		t.mistakes = []Error{{Line: unsure.index + 1, Message: mayBePlainOutput}}
	}
	return t
}

// A commentedCommand is a command in the default dialect.
type commentedCommand struct {
	lines []string
	// secondStatement is the first line that was added when the lines before it
	// were already a whole command, or nil.
	secondStatement *sourceLine
	hasOutput       bool
}

// readCommentedCommand reads the command whose first line is first, and returns
// the lines after it. The command ends before the first "$ " or "# " line at which
// it is complete.
func readCommentedCommand(first string, rest []sourceLine) (c commentedCommand, after []sourceLine, err error) {
	tookPromptOrOutput := false
	next := func(isComplete bool) (string, bool) {
		if len(rest) == 0 || isComplete && isPromptOrOutput(rest[0].text) {
			return "", false
		}
		line := rest[0]
		rest = rest[1:]
		tookPromptOrOutput = tookPromptOrOutput || isPromptOrOutput(line.text)
		if isComplete && c.secondStatement == nil && !isBlank(line.text) {
			c.secondStatement = &line
		}
		return line.text, true
	}
	c.lines, err = scanCommand(first, next)
	switch {
	case isOverLimit(err):
		return c, nil, err
	case err != nil && (tookPromptOrOutput || syntax.IsIncomplete(err)):
		return c, rest, neverEnds(err)
	}
	// The parser stops early at any other syntax error. That error is left for bash
	// to report, and the command ends where a valid one would.
	for line, ok := next(true); ok; line, ok = next(true) {
		c.lines = append(c.lines, line)
	}
	c.lines = trimBlankEnd(c.lines)

	// A last line that starts with "$ " or "# " must close a quote or a bracket. If
	// the command parses without it, then only a backslash joined it on.
	last := len(c.lines) - 1
	if last > 0 && isPromptOrOutput(c.lines[last]) && parseError(strings.Join(c.lines[:last], "\n")) == (syntax.ParseError{}) {
		return c, rest, errFinalBackslash
	}
	return c, rest, nil
}
