package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// A commentRule says which "#" lines, at the end of the text after a command, are
// a comment on the next command and not output.
type commentRule int

const (
	noComments         commentRule = iota // none, since no command follows in the fence
	commentsAfterBlank                    // those after a blank line
	commentsAnywhere                      // all, since the fence starts with a comment
)

const (
	howToContinue       = `; a command's further lines start with "> "`
	commandOrOutputHint = `the command above is complete, so this line could be either more of it or its output; ` +
		`for output, put a blank line before it; for a command, start it with "$ ", or end the line above with "&&"`
)

// readConsole reads a fence of the console dialect, in which "$ " starts a
// command, "> " continues it, and the other lines are output or comments.
func readConsole(lines []sourceLine) (t transcript) {
	comments := commentsAfterBlank
	for len(lines) > 0 {
		line := lines[0]
		lines = lines[1:]
		switch kind, text := classify(line.text); {
		case kind == promptLine:
			lines = t.readConsoleCommand(line, text, lines)
			lines = t.readConsoleOutput(lines, comments)
		case isComment(line.text): // only before the first command
			comments = commentsAnywhere
		case looksLikePrompt(line.text):
			t.fail(line, text)
		case kind != blankLine:
			t.fail(line, `output comes before any command; start a comment with "#"`)
		}
	}
	return t
}

// readConsoleCommand adds the command whose first line is first, and returns the
// lines after it. It takes a further line only while the command is incomplete,
// so that no output is ever run.
func (t *transcript) readConsoleCommand(prompt sourceLine, first string, rest []sourceLine) []sourceLine {
	previous, wantsMore := first, false
	command, err := scanCommand(first, func(isComplete bool) (string, bool) {
		wantsMore = !isComplete
		if isComplete || len(rest) == 0 {
			return "", false
		}
		line, ok := continuationOf(previous, rest[0].text)
		if ok {
			previous, rest = line, rest[1:]
		}
		return line, ok
	})
	t.addCommand(prompt, command)
	continues := len(rest) > 0 && isContinuation(rest[0].text)
	switch {
	case isOverLimit(err):
		t.fail(prompt, err.Error())
	case syntax.IsIncomplete(err):
		t.fail(prompt, neverEnds(err).Error()+howToContinue)
	case err == nil && wantsMore:
		t.fail(prompt, errFinalBackslash.Error()+howToContinue)
	case err != nil && continues:
		t.fail(prompt, fmt.Sprintf("cannot tell where the command ends, since it has a syntax error: %v", err))
	case continues:
		t.fail(rest[0], commandOrOutputHint)
	}
	return rest
}

// continuationOf returns what line adds to an incomplete command whose last line
// is previous. It must start with "> ", or be indented after a backslash.
func continuationOf(previous, line string) (text string, ok bool) {
	if isContinuation(line) {
		return strings.TrimPrefix(line[1:], " "), true
	}
	isIndented := strings.HasPrefix(line, " ") || strings.HasPrefix(line, "\t")
	return line, strings.HasSuffix(previous, `\`) && isIndented && !isBlank(line) && !isPromptOrOutput(line)
}

// readConsoleOutput gives the latest command its output, and returns the lines
// from the next prompt on.
func (t *transcript) readConsoleOutput(lines []sourceLine, comments commentRule) []sourceLine {
	end := slices.IndexFunc(lines, func(line sourceLine) bool { return isPrompt(line.text) })
	if end < 0 {
		end, comments = len(lines), noComments
	}
	output := withoutComments(textsOf(lines[:end]), comments)
	t.setOutput(lines[:len(output)])
	t.last().comments = comments
	if needsSeparator(output) {
		_, t.last().Expected, _ = strings.Cut(t.last().Expected, "\n")
	}
	return lines[end:]
}

// withoutComments removes the comments and blank lines from the end of the text
// that follows a command.
func withoutComments(lines []string, rule commentRule) []string {
	end := len(lines)
	for i := len(lines) - 1; rule != noComments && i >= 0 && (isBlank(lines[i]) || isComment(lines[i])); i-- {
		if rule == commentsAnywhere || isBlank(lines[i]) {
			end = i
		}
	}
	return trimBlankEnd(lines[:end])
}

func isComment(line string) bool { return strings.HasPrefix(line, "#") }

// needsSeparator reports whether the first text in output starts with "> ". A
// page then has one more blank line before the output, to end the command.
func needsSeparator(output []string) bool {
	first := slices.IndexFunc(output, func(line string) bool { return !isBlank(line) })
	return first >= 0 && isContinuation(output[first])
}

func splitLines(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}

// checkConsoleOutput says why output cannot replace the expected output of an
// example in a console fence, or returns nil.
func checkConsoleOutput(e Example, output string) error {
	lines := splitLines(output)
	switch {
	case len(trimBlankEnd(lines)) < len(lines):
		return errors.New("its output ends in a blank line, which a console fence cannot say")
	case len(withoutComments(lines, e.comments)) < len(lines):
		return errors.New(`its output ends in a "#" line, which would be read as a comment; make it the last command of its fence`)
	case countComments(lines) < countComments(splitLines(e.Expected)):
		return errors.New(`a "#" line would be lost, and may be a comment; delete it, or put it above a command and after a blank line`)
	}
	for _, line := range lines {
		if isPrompt(line) {
			return errors.New(`a line of its output starts with "$ ", which would be a command`)
		}
		if text := strings.TrimLeft(line, " \t"); strings.HasPrefix(text, "```") || strings.HasPrefix(text, "~~~") {
			return errors.New("a line of its output could close the fence")
		}
	}
	return nil
}

// countComments counts the lines that look like comments.
func countComments(lines []string) (count int) {
	for _, line := range lines {
		if isComment(line) {
			count++
		}
	}
	return count
}
