package spec

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/yuin/goldmark/ast"
)

// markdown is the default dialect: shell transcripts in fences.
type markdown struct{}

func (markdown) extensions() []string { return []string{".md", ".markdown"} }
func (markdown) programs() []string   { return []string{"xa", "flc", "xarpite"} }

// markdownReader walks one page's blocks.
type markdownReader struct {
	*pageBuilder
	document *document
	settled  []bool // by line from 0: whatever it holds has been accounted for
}

func (markdown) read(b *pageBuilder) {
	for i, line := range b.text.lines {
		if nesting(line) > maxNesting {
			b.fail(i+1, "lists and quotes are nested deeper than the limit of %d", maxNesting)
			return
		}
	}
	r := &markdownReader{b, parseDocument(withoutFrontMatter(b.text.lines)), make([]bool, len(b.text.lines))}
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
	return strings.EqualFold(label, "shell") || slices.ContainsFunc(r.from.Fences, func(s string) bool { return strings.EqualFold(s, label) })
}

func (r *markdownReader) block(n ast.Node) {
	switch n := n.(type) {
	case *ast.Heading:
		r.heading(r.document.lineOf(n.Pos())+1, n.Level, r.document.title(n))
	case *ast.FencedCodeBlock:
		r.fence(n)
	case *ast.HTMLBlock:
		r.html(n)
	}
}

func (r *markdownReader) fence(n *ast.FencedCodeBlock) {
	fence, lines := r.document.fences[n], r.document.linesOf(n)
	mark, label, _ := openingFence(r.text.lines[fence.line])
	r.settled[fence.line] = true
	for _, line := range lines {
		r.settled[line.index] = true
	}
	if !fence.closed {
		r.fail(fence.line+1, "this fence is never closed")
		return
	}
	if r.runs(label) {
		r.transcript(fence.line, lines, r.optionsBefore(n))
		return
	}
	for _, line := range lines {
		// A fence that shows another is longer than it, or uses the other character.
		if inner, label, ok := openingFence(line.text); ok && r.runs(label) && strings.HasPrefix(inner, mark) {
			r.fail(fence.line+1, "this fence is not closed before the %s fence on line %d", label, line.index+1)
			return
		}
	}
	if slices.ContainsFunc(lines, hasPrompt) {
		reason := "labelled " + label
		if label == "" {
			reason = "has no label"
		}
		r.Ignored = append(r.Ignored, Ignored{r.File, fence.line + 1, reason})
	}
}

func hasPrompt(line fenceLine) bool {
	return strings.HasPrefix(strings.TrimLeftFunc(line.text, isInvisible), "$") && isMarked(line)
}

// html accounts for a comment or a <pre> block, in which nothing runs.
func (r *markdownReader) html(n *ast.HTMLBlock) {
	for _, line := range r.document.linesOf(n) {
		if _, label, ok := openingFence(line.text); ok && r.runs(label) && n.HasClosure() {
			r.Ignored = append(r.Ignored, Ignored{r.File, line.index + 1, "inside an HTML comment or element"})
			r.settled[line.index] = true
		}
	}
}

var optionsComment = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("^[^`]*<!--\\s*(?i:xa-conform)\\b") })

// findStrays reports what was meant for us but that Markdown reads otherwise.
func (r *markdownReader) findStrays() {
	for i, line := range r.text.lines {
		if r.settled[i] {
			continue
		}
		if _, note, ok := strings.Cut(line, "]:"); ok && strings.HasPrefix(line, "[^") {
			line = note
		}
		if _, label, ok := openingFence(line); ok && r.runs(label) {
			r.fail(i+1, "Markdown does not see a fence here; check its indent, and that an HTML comment above is closed")
		} else if strings.Contains(line, "<!--") && optionsComment().MatchString(line) {
			r.fail(i+1, "these options are not directly before a fence that runs")
		}
	}
}

func (r *markdownReader) optionsBefore(fence ast.Node) (o options) {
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
			r.fail(lines[0].index+1, "%v", err)
		}
	}
	return o
}
