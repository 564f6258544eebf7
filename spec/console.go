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
	howToContinue       = `; start each continuation line with "> "`
	commandOrOutputHint = `the command above is complete, so this line could be either a continuation line or output; ` +
		`for output, put a blank line before it; for a command, start it with "$ ", or end the line above with "&&"`
)

// readConsole reads a fence of the console dialect, in which "$ " starts a
// command, "> " continues it, and the other lines are output or comments.
func readConsole(lines []sourceLine) (t transcript) {
	startsWithComment := false
	for len(lines) > 0 {
		line := lines[0]
		lines = lines[1:]
		switch kind, text := classify(line.text); {
		case kind == promptLine:
			lines = t.readConsoleCommand(line, text, lines)
			lines = t.readConsoleOutput(lines, startsWithComment)
		case isComment(line.text): // only before the first command
			startsWithComment = true
		case looksLikePrompt(line.text):
			t.fail(line, text)
		case kind != blankLine:
			t.fail(line, `output comes before any command; start a comment with "#"`)
		}
	}
	return t
}

// readConsoleCommand adds the command whose first line is first, and returns the
// lines after it. It takes another line only while the command is incomplete,
// so that a line of output is never run as a command.
func (t *transcript) readConsoleCommand(prompt sourceLine, first string, rest []sourceLine) []sourceLine {
	previous := first
	isIncomplete := false
	hereDocumentLines := 0 // the remaining lines of a here-document that is written without "> "
	command, err := scanCommand(first, func(isComplete bool) (string, bool) {
		isIncomplete = !isComplete
		if isComplete || len(rest) == 0 {
			return "", false
		}
		if hereDocumentLines == 0 {
			hereDocumentLines = unprefixedHereDocumentLength(previous, rest)
		}
		line, ok := continuationOf(previous, rest[0].text)
		if hereDocumentLines > 0 {
			line, ok = rest[0].text, true
			hereDocumentLines--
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
	case err == nil && isIncomplete:
		t.fail(prompt, errFinalBackslash.Error()+howToContinue)
	case err != nil && continues:
		t.fail(prompt, fmt.Sprintf("cannot tell where the command ends, since it has a syntax error: %v", err))
	case continues:
		t.fail(rest[0], commandOrOutputHint)
	}
	return rest
}

// continuationOf returns what line adds to an incomplete command whose last line
// is previous. ok is false unless line starts with "> ", or is indented and follows
// a line that ends in \, |, || or &&.
func continuationOf(previous, line string) (text string, ok bool) {
	if isContinuation(line) {
		return strings.TrimPrefix(line[1:], " "), true
	}
	isIndented := strings.HasPrefix(line, " ") || strings.HasPrefix(line, "\t")
	trimmed := strings.TrimRight(previous, " \t")
	endsInOperator := strings.HasSuffix(previous, `\`) || strings.HasSuffix(trimmed, "|") || strings.HasSuffix(trimmed, "&&")
	return line, endsInOperator && isIndented && !isBlank(line) && !isPromptOrOutput(line)
}

// hereDocumentStart matches <<EOF and its variants, but not <<<. It captures the delimiter.
var hereDocumentStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[^<]<<-?\s*['"\\]?([\w.-]+)`) })

// unprefixedHereDocumentLength counts the lines of a here-document that previous opens
// and that is written without "> ", including the line of its delimiter. It returns 0 if
// there is none, or if a prompt comes before the delimiter.
func unprefixedHereDocumentLength(previous string, rest []sourceLine) int {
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

// readConsoleOutput sets the expected output of the last command in t. It returns
// the remaining lines, starting at the next prompt.
func (t *transcript) readConsoleOutput(lines []sourceLine, startsWithComment bool) []sourceLine {
	end := slices.IndexFunc(lines, func(line sourceLine) bool { return isPrompt(line.text) })
	if end < 0 {
		end = len(lines)
	}
	e := t.last()
	texts := trimBlankEnd(textsOf(lines[:end]))
	isLastCommand := end == len(lines)
	e.comments = commentRuleAfter(e.Command, isLastCommand, startsWithComment)
	output := withoutComments(texts, e.comments)
	t.setOutput(lines[:len(output)])
	e.commentsAfter = texts[len(output):]
	for _, line := range output {
		if commentOrPrompt().MatchString(line) {
			e.doubtful = append(e.doubtful, line)
		}
	}
	if needsSeparator(output) {
		_, e.Expected, _ = strings.Cut(e.Expected, "\n") // the separator is not output
	}
	return lines[end:]
}

// commentOrPrompt matches a line that is read as output, but looks like a comment or
// a shell prompt. Leading spaces and invisible characters are ignored.
var commentOrPrompt = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\s\pZ\p{Cf}]*(` + strings.Join([]string{
		`[#＃]`,                       // a comment
		`[$＄]($|\D)`,                 // a prompt, but not a price such as $5
		`[%❯➜] `,                     // the prompts of zsh and its themes
		`(\(.*\) ?|\[.*\] ?|\S+)\$ `, // (venv) $, bash-5.2$
		`(\(.*\) )?(\S+@\S+|~\S*|PS\b|[A-Z]:\\).*[$#%>] `, // me@host dir %, PS C:\>
	}, "|") + `)`)
})

// needsSeparator reports whether the first non-blank line of output starts with "> ".
// That would look like a continuation line, so a page has an extra blank line, the
// separator, between the command and such output.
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
		return errors.New("its output ends in a blank line, which a console fence cannot represent")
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
