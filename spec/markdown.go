package spec

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
)

// markdown is shell transcripts in fences. By default output is marked with
// "# "; in the console dialect it is not marked.
type markdown struct{ isConsole bool }

func (markdown) extensions() []string { return []string{".md", ".markdown"} }
func (markdown) programs() []string   { return []string{"xa", "flc", "xarpite"} }

// markdownReader walks one page's blocks.
type markdownReader struct {
	markdown
	*pageBuilder
	document *document
	settled  []bool // by line from 0: whatever it holds has been accounted for
	rules    *ruleTracker
}

func (m markdown) read(b *pageBuilder) {
	for i, line := range b.text.lines {
		if nesting(line) > maxNesting {
			b.fail(i+1, "lists and quotes are nested deeper than the limit of %d", maxNesting)
			return
		}
	}
	r := &markdownReader{m, b, parseDocument(b.Lines()), make([]bool, len(b.text.lines)), newRuleTracker()}
	_ = ast.Walk(r.document.root, func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if entering {
			r.block(n)
		}
		return ast.WalkContinue, nil
	})
	r.findStrays()
}

// nesting counts the quote and list markers at the start of a line.
func nesting(line string) int {
	prefix := line[:len(line)-len(strings.TrimLeft(line, containerMarks))]
	markers := strings.Count(prefix, ">")
	if strings.Trim(line, "-* \t") != "" { // or it is a rule
		markers += len(strings.Fields(strings.ReplaceAll(prefix, ">", " ")))
	}
	return markers
}

const containerMarks = " \t>-+*.)0123456789"

// withoutFrontMatter blanks the front matter, which Markdown would take for a
// rule and a heading. Two rules around a fence are not front matter.
func withoutFrontMatter(lines []string) []string {
	isMark := func(line, mark string) bool { return strings.TrimRight(line, " \t") == mark }
	for _, mark := range []string{"---", "+++"} {
		for i := 1; len(lines) > 1 && isMark(lines[0], mark) && i < len(lines); i++ {
			if _, _, isFence := openingFence(lines[i]); isFence {
				break
			}
			if isMark(lines[i], mark) || isMark(lines[i], "...") {
				return append(make([]string, i+1), lines[i+1:]...)
			}
		}
	}
	return lines
}

// openingFence recognises a line that could open a fence, in any container.
func openingFence(line string) (mark, label string, ok bool) {
	line = strings.TrimLeftFunc(line, func(r rune) bool {
		return strings.ContainsRune(containerMarks, r) || unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)
	})
	if !strings.HasPrefix(line, "```") && !strings.HasPrefix(line, "~~~") {
		return "", "", false
	}
	info := strings.TrimLeft(line, line[:1])
	return line[:len(line)-len(info)], labelOf(info), line[0] == '~' || !strings.Contains(info, "`")
}

// labelOf reads the label of `shell title="x"`, `shell{1}`, `shell,x` or `{.shell}`.
func labelOf(info string) string {
	isSeparator := func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || strings.ContainsRune("{},:;", r)
	}
	for label := range strings.FieldsFuncSeq(info, isSeparator) {
		return strings.TrimPrefix(label, ".")
	}
	return ""
}

func (r *markdownReader) runs(label string) bool {
	labels := []string{"shell"}
	if r.isConsole {
		labels = append(labels, "console", "shell-session", "shellsession", "sh-session")
	}
	return slices.ContainsFunc(append(labels, r.reader.Fences...), func(s string) bool { return strings.EqualFold(s, label) })
}

func (r *markdownReader) block(n ast.Node) {
	switch n := n.(type) {
	case *ast.Heading:
		r.heading(r.document.lineOf(n.Pos())+1, n.Level, r.document.title(n))
		r.listPrompt(n, "outside any fence")
		r.rules.heading()
	case *ast.Paragraph, *ast.TextBlock:
		r.rules.paragraph(n, r.document.linesOf(n))
		r.listPrompt(n, "outside any fence")
	case *ast.FencedCodeBlock:
		r.fence(n)
	case *ast.CodeBlock:
		r.listPrompt(n, "an indented block")
	case *ast.HTMLBlock:
		r.html(n)
	}
}

// failFence records a mistake, at a line counted from 1, that makes a fence unreadable.
func (r *markdownReader) failFence(fence ast.Node, line int, message string) {
	var source []string
	for _, line := range r.document.linesOf(fence) {
		source = append(source, line.text)
	}
	r.errors = append(r.errors, pageError{line, message, r.document.fences[fence].line + 1, strings.Join(source, "\n")})
}

func (r *markdownReader) fence(n *ast.FencedCodeBlock) {
	fence, lines := r.document.fences[n], r.document.linesOf(n)
	mark, label, _ := openingFence(r.text.lines[fence.line])
	r.settled[fence.line] = true
	for _, line := range lines {
		r.settled[line.index] = true
	}
	if !fence.closed {
		r.failFence(n, fence.line+1, "this fence is never closed")
		return
	}
	if r.runs(label) {
		r.examples(n, lines)
		return
	}
	for _, line := range lines {
		// A fence that shows another is longer than it, or uses the other character.
		if inner, label, ok := openingFence(line.text); ok && r.runs(label) && strings.HasPrefix(inner, mark) {
			r.failFence(n, fence.line+1, fmt.Sprintf("this fence is not closed before the %s fence on line %d", label, line.index+1))
			return
		}
	}
	if slices.ContainsFunc(lines, hasPrompt) {
		reason := "labelled " + label
		if label == "" {
			reason = "has no label"
		}
		r.ignore(fence.line, reason)
	}
}

// examples reads a fence that runs.
func (r *markdownReader) examples(n *ast.FencedCodeBlock, lines []sourceLine) {
	opening, o := r.document.fences[n].line, r.optionsBefore(n)
	if !slices.ContainsFunc(lines, hasPrompt) {
		r.ignore(opening, "has no prompt")
		return
	}
	read := readMarked
	if r.isConsole {
		read = readConsole
	}
	t := read(lines)
	if o.skip != "" && len(t.faults) > 0 {
		r.ignore(opening, "skipped: "+o.skip)
		return
	}
	for _, fault := range t.faults {
		r.failFence(n, fault.Line, fault.Message)
	}
	var commands []string
	for _, e := range t.examples {
		e.Fence, e.Rule, e.Folded = opening+1, r.rules.fence(n), r.rules.isFolded()
		if err := o.apply(&e); err != nil {
			r.failFence(n, e.Line, err.Error())
		}
		if e.OneShell {
			e.Before = slices.Clip(commands)
			commands = append(commands, e.Command)
		}
		r.example(e)
	}
}

func (r *markdownReader) optionsBefore(fence ast.Node) (o options) {
	o.oneShell = r.reader.OneShell
	for n := fence.PreviousSibling(); n != nil && n.Kind() == ast.KindHTMLBlock; n = n.PreviousSibling() {
		lines, comment := r.document.linesOf(n), ""
		for _, line := range lines {
			comment += line.text + " "
		}
		if !optionsComment().MatchString(comment) {
			continue
		}
		for _, line := range lines {
			r.settled[line.index] = true
		}
		if err := o.parse(comment); err != nil {
			r.failFence(fence, lines[0].index+1, err.Error())
		}
	}
	return o
}
