package spec

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A lineKind is what a line of a fence is, if no command is open across it.
type lineKind int

const (
	plainLine lineKind = iota
	blankLine
	promptLine
	outputLine
	lookalikeLine // nearly a prompt or an output line
)

// classify returns a line's kind with what follows its mark, or for a
// lookalike with what is wrong.
func classify(line string) (lineKind, string) {
	trimmed := strings.TrimLeftFunc(line, isInvisible)
	mark, size := utf8.DecodeRuneInString(trimmed)
	rest := trimmed[size:]
	next, _ := utf8.DecodeRuneInString(rest)
	switch {
	case trimmed == "":
		return blankLine, ""
	case mark == '＄' || mark == '＃':
		return lookalikeLine, "the " + string(mark) + " is full-width; write it in ASCII"
	case mark != '$' && mark != '#', mark == '$' && rest != "" && !isInvisible(next):
		return plainLine, line
	case len(trimmed) != len(line):
		return lookalikeLine, "there is white space before the " + string(mark)
	case rest != "" && next != ' ' && next != '\t':
		return lookalikeLine, string(mark) + " must be followed by an ASCII space, not " + describeRune(next)
	case mark == '#':
		return outputLine, rest[min(1, len(rest)):]
	case strings.TrimSpace(rest) == "":
		return lookalikeLine, "the prompt has no command"
	}
	if first, _ := utf8.DecodeRuneInString(strings.TrimLeft(rest, " \t")); isInvisible(first) {
		return lookalikeLine, "the command starts with " + describeRune(first)
	}
	return promptLine, rest[1:]
}

func isInvisible(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

func describeRune(r rune) string {
	switch r {
	case '\u3000':
		return "a full-width space (U+3000)"
	case '\u00A0':
		return "a no-break space (U+00A0)"
	}
	return fmt.Sprintf("%q (%U)", r, r)
}

// A transcript is what one fence holds.
type transcript struct {
	examples []Example
	faults   []Error
	faulted  bool // what follows a fault is not reported again
}

func (t *transcript) fault(line sourceLine, message string) {
	if !t.faulted {
		t.faults = append(t.faults, Error{Line: line.index + 1, Message: message})
	}
	t.faulted = true
}

func (t *transcript) addCommand(prompt sourceLine, command string) {
	end := prompt.index + strings.Count(command, "\n") + 1
	t.examples = append(t.examples, Example{Line: prompt.index + 1, Command: command, output: lineSpan{end, end}})
	t.faulted = false
}

// setOutput gives the last command its output: lines, without their marks.
func (t *transcript) setOutput(lines []sourceLine) {
	if len(lines) == 0 {
		return
	}
	var expected strings.Builder
	for _, line := range lines {
		expected.WriteString(line.text + "\n")
	}
	e := &t.examples[len(t.examples)-1]
	e.Expected, e.output = expected.String(), lineSpan{lines[0].index, lines[len(lines)-1].index + 1}
}

const plainOutput = `this line would run as a command, as the fence has no output line; mark output with "# ", or use --dialect console`

// readMarked reads a fence in which output is marked with "# ".
func readMarked(lines []sourceLine) (t transcript) {
	hasOutput := false
	var output, runOns []sourceLine
	for len(lines) > 0 {
		line, used := lines[0], 1
		switch kind, text := classify(line.text); {
		case kind == promptLine:
			t.setOutput(output)
			output = nil
			command, err := readCommand(text, lines[1:])
			t.addCommand(line, command.text)
			used += command.lines
			if command.runOn != nil {
				runOns = append(runOns, *command.runOn)
			}
			if err != nil {
				t.fault(line, err.Error())
			}
		case kind == lookalikeLine:
			t.faulted, hasOutput = false, true
			t.fault(line, text)
		case kind == outputLine && len(t.examples) == 0:
			t.fault(line, "output comes before any command")
		case kind == outputLine:
			output, hasOutput = append(output, sourceLine{line.index, text}), true
		case kind == plainLine:
			t.fault(line, `this line starts with neither "$ " nor "# ", and continues no command`)
		}
		lines = lines[used:]
	}
	t.setOutput(output)
	if !hasOutput && len(runOns) > 0 {
		// Whatever else is wrong comes of reading output as shell.
		t.faults = []Error{{Line: runOns[0].index + 1, Message: plainOutput}}
	}
	return t
}
