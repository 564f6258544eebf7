package spec

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file has what the two kinds of transcript share: those with "# " before
// their output (commented.go), and those with plain output (console.go).

// A transcript is the examples of one fence, and the mistakes in it.
type transcript struct {
	examples []Example
	mistakes []Error // without File
	// quiet is set from a mistake until the next command, since what else is wrong
	// with those lines usually follows from that mistake.
	quiet bool
}

func (t *transcript) fail(line sourceLine, message string) {
	if !t.quiet {
		t.mistakes = append(t.mistakes, Error{Line: line.index + 1, Message: message})
	}
	t.quiet = true
}

// addCommand starts an example that expects no output.
func (t *transcript) addCommand(prompt sourceLine, lines []string) {
	end := prompt.index + len(lines)
	t.examples = append(t.examples, Example{Line: prompt.index + 1, Command: strings.Join(lines, "\n"), output: lineSpan{end, end}})
	t.quiet = false
}

// last returns the latest example.
func (t *transcript) last() *Example { return &t.examples[len(t.examples)-1] }

// setOutput makes lines the expected output of the latest example.
func (t *transcript) setOutput(lines []sourceLine) {
	if len(lines) == 0 {
		return
	}
	t.last().Expected = strings.Join(textsOf(lines), "\n") + "\n"
	t.last().output = lineSpan{lines[0].index, lines[len(lines)-1].index + 1}
}

// dedent removes the indent that all lines share, not counting blank lines.
func dedent(lines []sourceLine) []sourceLine {
	indent, isFirst := "", true
	for _, line := range lines {
		if isBlank(line.text) {
			continue
		}
		if isFirst {
			indent, isFirst = line.text[:len(line.text)-len(strings.TrimLeft(line.text, " \t"))], false
		}
		for !strings.HasPrefix(line.text, indent) {
			indent = indent[:len(indent)-1]
		}
	}
	lines = slices.Clone(lines)
	for i, line := range lines {
		lines[i].text = line.text[min(len(indent), len(line.text)):]
		if !strings.HasPrefix(line.text, indent) { // a blank line with less indent
			lines[i].text = ""
		}
	}
	return lines
}

// A lineKind is what a line of a fence is, judged by its first characters alone.
type lineKind int

const (
	plainLine    lineKind = iota
	blankLine             // only white space
	promptLine            // "$ " and a command
	outputLine            // "# " and a line of output
	mistypedLine          // nearly a promptLine or an outputLine
)

// classify returns a line's kind, and the text after its "$ " or "# ". For a
// mistypedLine, the text says what is wrong.
func classify(line string) (kind lineKind, text string) {
	trimmed := strings.TrimLeftFunc(line, isInvisible)
	sign, size := utf8.DecodeRuneInString(trimmed)
	rest := trimmed[size:]
	next, _ := utf8.DecodeRuneInString(rest)
	isVariable := sign == '$' && rest != "" && !isInvisible(next)
	switch {
	case trimmed == "":
		return blankLine, ""
	case sign == '＄' || sign == '＃':
		return mistypedLine, "the " + string(sign) + " is full-width; write it in ASCII"
	case sign != '$' && sign != '#', isVariable:
		return plainLine, line
	case len(trimmed) != len(line):
		return mistypedLine, "there is white space before the " + string(sign)
	case rest != "" && next != ' ' && next != '\t':
		return mistypedLine, string(sign) + " must be followed by an ASCII space, not " + describeRune(next)
	case sign == '#':
		return outputLine, rest[min(1, len(rest)):]
	case isBlank(rest):
		return mistypedLine, "the prompt has no command"
	}
	if first, _ := utf8.DecodeRuneInString(strings.TrimLeft(rest, " \t")); isInvisible(first) {
		return mistypedLine, "the command starts with " + describeRune(first)
	}
	return promptLine, rest[1:]
}

func isPrompt(line string) bool {
	kind, _ := classify(line)
	return kind == promptLine
}

// looksLikePrompt is like isPrompt, but also accepts a mistyped prompt.
func looksLikePrompt(line string) bool {
	text := strings.TrimLeftFunc(line, isInvisible)
	return (strings.HasPrefix(text, "$") || strings.HasPrefix(text, "＄")) && isPromptOrOutput(line)
}

// isPromptOrOutput also accepts a line that is mistyped.
func isPromptOrOutput(line string) bool {
	kind, _ := classify(line)
	return kind != plainLine && kind != blankLine
}

// isContinuation reports whether a line starts with the shell's second prompt.
func isContinuation(line string) bool { return line == ">" || strings.HasPrefix(line, "> ") }

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

func isInvisible(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// trimBlankEnd removes the blank lines at the end.
func trimBlankEnd(lines []string) []string {
	for len(lines) > 0 && isBlank(lines[len(lines)-1]) {
		lines = lines[:len(lines)-1]
	}
	return lines
}

func describeRune(r rune) string {
	switch r {
	case '\u3000':
		return "a full-width space (U+3000)"
	case '\u00A0':
		return "a no-break space (U+00A0)"
	}
	return fmt.Sprintf("%q (%U)", r, r)
}
