package spec

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// CanExpect returns nil if output can be written into the page as e's expected
// output, and would be read back the same. Otherwise the error says why not.
func (p *Page) CanExpect(e Example, output string) error {
	control := strings.IndexFunc(output, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' })
	switch {
	case p.Embedded:
		return errors.New("the embedded specification cannot be updated")
	case e.Malformed != "":
		return errors.New(e.Malformed)
	case e.output == lineSpan{}:
		return errors.New("pages in this dialect cannot be updated")
	case e.Pattern != "":
		return errors.New("its expected output is a pattern, which only its author can change")
	case !utf8.ValidString(output):
		return errors.New("its output is not UTF-8")
	case control >= 0:
		r, _ := utf8.DecodeRuneInString(output[control:])
		return fmt.Errorf("its output has the control character %U", r)
	case output != "" && !strings.HasSuffix(output, "\n"):
		return errors.New("its output does not end in a newline, which a page cannot say")
	}
	lines := splitLines(output)
	for _, line := range e.doubtful {
		if !slices.Contains(lines, line) {
			return fmt.Errorf(`the line %q would be lost, and may be a comment or a command; `+
				`delete it if it is output, or else write "$ # text" or "$ command"`, line)
		}
	}
	if p.isConsole() {
		if err := checkConsoleOutput(e, output); err != nil {
			return err
		}
	}
	stored, err := p.text.encode(output)
	if err == nil {
		if again, _ := p.text.decodeLine(stored); again == output {
			return nil
		}
	}
	return fmt.Errorf("its output cannot be written in %v", p.text.encoding)
}

func (p *Page) isConsole() bool { return p.reader.Dialect == "console" }

// Rewrite returns the content of the page's file with new expected output, and no
// other change. The keys of outputs are the ids of examples.
func (p *Page) Rewrite(outputs map[string]string) ([]byte, error) {
	if len(p.text.stored) == 0 && len(p.Examples) > 0 { // KeepGoing let through a page that could not be decoded.
		return nil, &Error{File: p.File, Message: p.Examples[0].Malformed}
	}
	var lines []storedLine
	want, next := slices.Clone(p.Examples), 0
	for i, e := range p.Examples {
		output, ok := outputs[e.ID]
		if !ok {
			continue
		}
		if err := p.CanExpect(e, output); err != nil {
			return nil, &Error{p.File, e.Line, err.Error()}
		}
		lines = append(append(lines, p.text.stored[next:e.output.start]...), p.outputLines(e, output)...)
		want[i].Expected, next = output, e.output.end
	}
	content := joinLines(p.text.bom, append(lines, p.text.stored[next:]...))

	again, err := p.reader.Parse(p.File, content)
	same := func(a, b Example) bool { return a.Command == b.Command && a.Expected == b.Expected }
	if err != nil || !slices.EqualFunc(again.Examples, want, same) {
		return nil, &Error{File: p.File, Message: "the page would not read back the same with the new output"}
	}
	return content, nil
}

// outputLines returns the lines that state output as e's expected output. They get
// the indent and the line end of e's prompt. Unchanged lines at the start and the
// end keep their bytes.
func (p *Page) outputLines(e Example, output string) []storedLine {
	prompt := e.Line - 1
	prefix, _, _ := strings.Cut(p.text.lines[prompt], "$")
	if !p.isConsole() {
		prefix += "# "
	} else if needsSeparator(splitLines(output)) {
		output = "\n" + output
	}
	var texts []string
	var lines []storedLine
	for line := range strings.Lines(output) {
		text := prefix + strings.TrimSuffix(line, "\n")
		if line == "\n" {
			text = strings.TrimRight(prefix, " \t")
		}
		content, _ := p.text.encode(text) // CanExpect has tried it
		texts, lines = append(texts, text), append(lines, storedLine{content, p.text.stored[prompt].end})
	}
	shared := min(len(lines), e.output.end-e.output.start)
	for i := 0; i < shared && texts[i] == p.text.lines[e.output.start+i]; i++ {
		lines[i] = p.text.stored[e.output.start+i]
	}
	for i := 1; i <= shared && texts[len(texts)-i] == p.text.lines[e.output.end-i]; i++ {
		lines[len(lines)-i] = p.text.stored[e.output.end-i]
	}
	return lines
}

// Update writes the result of Rewrite to the page's file. It refuses if the file
// has changed since it was read.
func (p *Page) Update(outputs map[string]string) error {
	content, err := p.Rewrite(outputs)
	if err != nil {
		return err
	}
	current, err := readFile(p.File)
	if err == nil && !bytes.Equal(current, joinLines(p.text.bom, p.text.stored)) {
		err = errors.New("the page changed while its examples ran, so it was not updated")
	}
	if err == nil {
		err = WriteFile(p.File, content)
	}
	if err != nil {
		return fileError(p.File, err)
	}
	return nil
}
