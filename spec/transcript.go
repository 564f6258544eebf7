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

// transcript reads the examples of the fence that opens at the given index.
func (r *markdownReader) transcript(opening int, lines []fenceLine, o options) {
	var (
		current  *Example
		expected strings.Builder
		faulted  bool // what follows a fault is not reported again
	)
	fault := func(line fenceLine, message string) {
		if !faulted {
			r.fail(line.index+1, "%s", message)
		}
		faulted = true
	}
	finish := func() {
		if current == nil {
			return
		}
		current.Expected = expected.String()
		if err := o.apply(current); err != nil {
			r.fail(current.Line, "%v", err)
		}
		r.example(*current)
		expected.Reset()
	}
	for len(lines) > 0 {
		line, used := lines[0], 1
		switch kind, text := classify(line.text); {
		case kind == promptLine:
			finish()
			command, count, err := readCommand(text, lines[1:])
			end := line.index + strings.Count(command, "\n") + 1
			current, used, faulted = &Example{Line: line.index + 1, Command: command, output: lineSpan{end, end}}, 1+count, false
			if err != nil {
				fault(line, err.Error())
			}
		case kind == lookalikeLine:
			faulted = false
			fault(line, text)
		case kind == outputLine && current == nil:
			fault(line, "output comes before any command")
		case kind == outputLine:
			if expected.Len() == 0 {
				current.output.start = line.index
			}
			current.output.end = line.index + 1
			expected.WriteString(text + "\n")
		case kind == plainLine:
			fault(line, `this line starts with neither "$ " nor "# ", and continues no command`)
		}
		lines = lines[used:]
	}
	if finish(); current == nil && !faulted {
		r.fail(opening+1, "this fence has no example")
	}
}
