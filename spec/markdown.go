package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
)

// markdown is the two dialects that have shell transcripts in fences: the default
// one, where output follows "# ", and console, where output is plain.
type markdown struct{ isConsole bool }

func (markdown) extensions() []string { return []string{".md", ".markdown"} }
func (markdown) programs() []string   { return []string{"xa", "flc", "xarpite"} }

// markdownReader walks one page's blocks.
type markdownReader struct {
	markdown
	*pageBuilder
	document *document
	handled  []bool // by line from 0: it is part of a fence or of a comment that has been read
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
	r.reportUnparsed()
	r.findProse()
}

// nesting counts the quote and list markers at the start of a line.
func nesting(line string) int {
	prefix := line[:len(line)-len(strings.TrimLeft(line, containerPrefix))]
	markers := strings.Count(prefix, ">")
	if isThematicBreak := strings.Trim(line, "-* \t") == ""; !isThematicBreak {
		markers += len(strings.Fields(strings.ReplaceAll(prefix, ">", " ")))
	}
	return markers
}

// containerPrefix has the characters with which quotes and list items start a line.
const containerPrefix = " \t>-+*.)0123456789"

// withoutFrontMatter blanks the front matter, which Markdown would take for a
// thematic break and a heading. Two "---" with a fence between are not front matter.
func withoutFrontMatter(lines []string) []string {
	if len(lines) == 0 {
		return lines
	}
	delimiter := strings.TrimRight(lines[0], " \t")
	if delimiter != "---" && delimiter != "+++" {
		return lines
	}
	for i := 1; i < len(lines); i++ {
		if _, isFence := parseFenceOpening(lines[i]); isFence {
			break
		}
		if line := strings.TrimRight(lines[i], " \t"); line == delimiter || line == "..." {
			return append(make([]string, i+1), lines[i+1:]...)
		}
	}
	return lines
}

// A fenceOpening is the first line of a fence, such as ```shell title="x".
type fenceOpening struct {
	delimiter  string // the backquotes or tildes
	label      string
	attributes string // the text after the label
}

// parseFenceOpening recognises a line that could open a fence, in any list or quote.
func parseFenceOpening(line string) (opening fenceOpening, ok bool) {
	line = strings.TrimLeftFunc(line, func(r rune) bool { return strings.ContainsRune(containerPrefix, r) || isInvisible(r) })
	if !strings.HasPrefix(line, "```") && !strings.HasPrefix(line, "~~~") {
		return opening, false
	}
	info := strings.TrimLeft(line, line[:1])
	opening.delimiter = line[:len(line)-len(info)]

	// The label may be written as in `shell title="x"`, `shell{1}`, `shell,x` or `{.shell}`.
	isSeparator := func(r rune) bool { return isInvisible(r) || strings.ContainsRune("{},:;", r) }
	words := strings.TrimLeftFunc(info, isSeparator)
	end := strings.IndexFunc(words+" ", isSeparator)
	opening.label, opening.attributes = strings.TrimPrefix(words[:end], "."), words[end:]
	return opening, line[0] == '~' || !strings.Contains(info, "`")
}

// runs reports whether the fences with a label hold examples.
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
		r.ignoreIfPrompt(n, "outside any fence")
		r.rules.heading()
		if slices.ContainsFunc(r.document.linesOf(n), func(line sourceLine) bool { return strings.Contains(line.text, "`") }) {
			r.noteCode()
		}
	case *ast.Paragraph, *ast.TextBlock:
		r.rules.paragraph(n, r.document.linesOf(n))
		r.ignoreIfPrompt(n, "outside any fence")
	case *ast.FencedCodeBlock:
		r.fence(n)
		r.noteCode()
	case *ast.CodeBlock:
		r.ignoreIfPrompt(n, "an indented block")
		r.noteCode()
	case *ast.HTMLBlock:
		r.html(n)
		if lines := r.document.linesOf(n); len(lines) == 1 && proseComment().MatchString(lines[0].text) {
			r.handled[lines[0].index] = true
			r.declareProse()
		}
	}
}

var proseComment = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*<!--\s*` + toolName + `:\s*prose\s*-->\s*$`) })

// failFence records a mistake, at a line counted from 1, that makes a fence unreadable.
func (r *markdownReader) failFence(fence ast.Node, line int, message string) {
	source := strings.Join(textsOf(r.document.linesOf(fence)), "\n")
	r.errors = append(r.errors, pageError{line, message, r.document.fences[fence].line + 1, source})
}

func (r *markdownReader) fence(n *ast.FencedCodeBlock) {
	fence, lines := r.document.fences[n], r.document.linesOf(n)
	opening, _ := parseFenceOpening(r.text.lines[fence.line])
	r.handled[fence.line] = true
	for _, line := range lines {
		r.handled[line.index] = true
	}
	if !fence.closed {
		r.failFence(n, fence.line+1, "this fence is never closed")
		return
	}
	if r.runs(opening.label) {
		r.examples(n, opening, dedent(lines))
		return
	}
	for _, line := range lines {
		// A fence that quotes another has a longer delimiter, or one of the other character.
		inner, ok := parseFenceOpening(line.text)
		if ok && r.runs(inner.label) && strings.HasPrefix(inner.delimiter, opening.delimiter) {
			r.failFence(n, fence.line+1, fmt.Sprintf("this fence is not closed before the %s fence on line %d", inner.label, line.index+1))
			return
		}
	}
	switch {
	case !slices.ContainsFunc(textsOf(lines), looksLikePrompt):
	case opening.label == "":
		r.ignore(fence.line, "has no label")
	default:
		r.ignore(fence.line, "labelled "+opening.label)
		r.IgnoredLabels = append(r.IgnoredLabels, opening.label)
	}
}

// examples reads a fence that runs.
func (r *markdownReader) examples(n *ast.FencedCodeBlock, opening fenceOpening, lines []sourceLine) {
	start, o := r.document.fences[n].line, r.optionsBefore(n)
	if !slices.ContainsFunc(textsOf(lines), looksLikePrompt) {
		r.ignore(start, "has no prompt")
		return
	}
	if err := o.parseAttributes(opening.attributes); err != nil {
		r.failFence(n, start+1, err.Error())
	}
	read := readCommented
	if r.isConsole {
		read = readConsole
	}
	t := read(lines)
	if o.skip != "" && len(t.mistakes) > 0 {
		r.ignore(start, "skipped: "+o.skip)
		return
	}
	for _, mistake := range t.mistakes {
		r.failFence(n, mistake.Line, mistake.Message)
	}
	var commands []string
	for _, e := range slices.DeleteFunc(t.examples, isOnlyComment) {
		e.Fence, e.Rule, e.Folded = start+1, r.rules.fence(n), r.rules.isFolded()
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

// isOnlyComment reports whether an example is a comment typed at the prompt, as in
// "$ # now in reverse". It would pass whatever the implementation did.
func isOnlyComment(e Example) bool {
	return isComment(strings.TrimSpace(e.Command)) && !strings.Contains(e.Command, "\n") && e.Expected == ""
}

// optionsBefore reads the comments directly before a fence.
func (r *markdownReader) optionsBefore(fence ast.Node) options {
	o := options{oneShell: r.reader.OneShell}
	for n := fence.PreviousSibling(); n != nil && n.Kind() == ast.KindHTMLBlock; n = n.PreviousSibling() {
		lines := r.document.linesOf(n)
		comment := strings.Join(textsOf(lines), " ")
		if !optionsComment().MatchString(comment) || proseComment().MatchString(comment) {
			o.parseOtherComment(comment)
			continue
		}
		for _, line := range lines {
			r.handled[line.index] = true
		}
		if err := o.parseComment(comment); err != nil {
			r.failFence(fence, lines[0].index+1, err.Error())
		}
	}
	// A comment of another kind than HTML is not a block of its own.
	if above := trimBlankEnd(r.text.lines[:r.document.fences[fence].line]); len(above) > 0 && !r.handled[len(above)-1] {
		o.parseOtherComment(above[len(above)-1])
	}
	return o
}
