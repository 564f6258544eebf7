package spec

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"mvdan.cc/sh/v3/syntax"
)

const (
	howToContinue       = `; a command's further lines start with "> "`
	commandOrOutputHint = `the command above is complete, so this line could be either more of it or its output; ` +
		`for output, put a blank line before it; for a command, start it with "$ ", or end the line above with "&&"`
)

// readConsole reads a fence of the console dialect, in which "$ " starts a
// command, "> " continues it, and the other lines are output or comments.
func readConsole(lines []sourceLine) (t transcript) {
	isCommented := false
	for len(lines) > 0 {
		line := lines[0]
		lines = lines[1:]
		switch kind, text := classify(line.text); {
		case kind == promptLine:
			lines = t.readConsoleCommand(line, text, lines)
			lines = t.readConsoleOutput(lines, isCommented)
		case isComment(line.text): // only before the first command
			isCommented = true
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
	plainLines := 0 // how many lines are left of a here-document that has no "> "
	command, err := scanCommand(first, func(isComplete bool) (string, bool) {
		wantsMore = !isComplete
		if isComplete || len(rest) == 0 {
			return "", false
		}
		if plainLines == 0 {
			plainLines = plainHereDocumentLength(previous, rest)
		}
		line, ok := continuationOf(previous, rest[0].text)
		if plainLines > 0 {
			line, ok = rest[0].text, true
			plainLines--
		}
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
// is previous. It must start with "> ", or be indented after \, |, || or &&.
func continuationOf(previous, line string) (text string, ok bool) {
	if isContinuation(line) {
		return strings.TrimPrefix(line[1:], " "), true
	}
	isIndented := strings.HasPrefix(line, " ") || strings.HasPrefix(line, "\t")
	trimmed := strings.TrimRight(previous, " \t")
	asksForMore := strings.HasSuffix(previous, `\`) || strings.HasSuffix(trimmed, "|") || strings.HasSuffix(trimmed, "&&")
	return line, asksForMore && isIndented && !isBlank(line) && !isPromptOrOutput(line)
}

var hereDocumentStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[^<]<<-?\s*['"\\]?([\w.-]+)`) })

// plainHereDocumentLength counts the lines of a here-document that previous opens
// and that is written without "> ", up to and with its delimiter. It returns 0 if
// there is none, or if a prompt comes before the delimiter.
func plainHereDocumentLength(previous string, rest []sourceLine) int {
	match := hereDocumentStart().FindStringSubmatch(previous)
	if match == nil || isContinuation(rest[0].text) {
		return 0
	}
	for i, line := range rest {
		if isPrompt(line.text) {
			break
		}
		if strings.TrimLeft(line.text, "\t") == match[1] {
			return i + 1
		}
	}
	return 0
}

// readConsoleOutput gives the latest command its output, and returns the lines
// from the next prompt on.
func (t *transcript) readConsoleOutput(lines []sourceLine, isCommented bool) []sourceLine {
	end := slices.IndexFunc(lines, func(line sourceLine) bool { return isPrompt(line.text) })
	if end < 0 {
		end = len(lines)
	}
	e, texts := t.last(), trimBlankEnd(textsOf(lines[:end]))
	e.comments = commentRuleAfter(e.Command, end == len(lines), isCommented)
	output := withoutComments(texts, e.comments)
	t.setOutput(lines[:len(output)])
	e.commentsAfter = texts[len(output):]
	for _, line := range output {
		if commentOrPrompt().MatchString(line) {
			e.doubtful = append(e.doubtful, line)
		}
	}
	if needsSeparator(output) {
		_, e.Expected, _ = strings.Cut(e.Expected, "\n")
	}
	return lines[end:]
}

// commentOrPrompt matches a line that its author may not have meant as output.
var commentOrPrompt = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\s\pZ\p{Cf}]*(` + strings.Join([]string{
		`[#＃]`,
		`[$＄]($|\D)`, // but not a price
		`[%❯➜] `,
		`(\(.*\) ?|\[.*\] ?|\S+)\$ `, // (venv) $, bash-5.2$
		`(\(.*\) )?(\S+@\S+|~\S*|PS\b|[A-Z]:\\).*[$#%>] `, // me@host dir %, PS C:\>
	}, "|") + `)`)
})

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
		return errors.New(`its output ends in a line that would be read as a comment; make it the last command of its fence`)
	case len(withoutComments(slices.Concat(lines, e.commentsAfter), e.comments)) != len(lines):
		return errors.New(`the comment below its new output would be read as output; write that as "$ # text"`)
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
