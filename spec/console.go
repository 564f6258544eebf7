package spec

import (
	"errors"
	"slices"
	"strings"
)

// readConsole reads a fence in which "$ " starts a command, "> " continues it,
// and all else is output.
func readConsole(lines []sourceLine) (t transcript) {
	for len(lines) > 0 {
		line := lines[0]
		lines = lines[1:]
		switch kind, text := classify(line.text); {
		case kind == promptLine:
			lines = t.consoleExample(line, text, lines)
		case kind == lookalikeLine && hasPrompt(line):
			t.fault(line, text)
		case kind != blankLine:
			t.fault(line, "output comes before any command")
		}
	}
	return t
}

// consoleExample reads the example that starts at prompt, and returns the lines after it.
func (t *transcript) consoleExample(prompt sourceLine, first string, lines []sourceLine) []sourceLine {
	command := []string{first}
	for len(lines) > 0 && isContinuation(lines[0].text) {
		command = append(command, strings.TrimPrefix(lines[0].text[1:], " "))
		lines = lines[1:]
	}
	t.addCommand(prompt, strings.Join(command, "\n"))
	if err := checkComplete(command); err != nil {
		t.fault(prompt, err.Error()+`; a command's further lines start with "> "`)
	}
	end := slices.IndexFunc(lines, isPrompt)
	if end < 0 {
		end = len(lines)
	}
	output := lines[:end]
	for len(output) > 0 && strings.TrimSpace(output[len(output)-1].text) == "" {
		output = output[:len(output)-1]
	}
	t.setOutput(output)
	return lines[end:]
}

func isPrompt(line sourceLine) bool {
	kind, _ := classify(line.text)
	return kind == promptLine
}

func isContinuation(line string) bool { return line == ">" || strings.HasPrefix(line, "> ") }

// checkConsoleOutput says why a console fence could not hold output, or returns nil.
func checkConsoleOutput(output string) error {
	lines := strings.Split(strings.TrimSuffix(output, "\n"), "\n")
	if isContinuation(lines[0]) {
		return errors.New(`its output starts with "> ", which would continue the command`)
	}
	if output != "" && strings.TrimSpace(lines[len(lines)-1]) == "" {
		return errors.New("its output ends in a blank line, which a console fence cannot say")
	}
	for _, line := range lines {
		if isPrompt(sourceLine{text: line}) {
			return errors.New(`a line of its output starts with "$ ", which would be a command`)
		}
		if mark := strings.TrimLeft(line, " \t"); strings.HasPrefix(mark, "```") || strings.HasPrefix(mark, "~~~") {
			return errors.New("a line of its output could close the fence")
		}
	}
	return nil
}
