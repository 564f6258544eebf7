package spec

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
)

// This file finds text that may be meant as an example but will not run, so that
// none is dropped in silence.

// ignore lists the block at a line, counted from 0, as not run.
func (r *markdownReader) ignore(index int, reason string) {
	r.Ignored = append(r.Ignored, Ignored{r.File, index + 1, reason})
}

var leadingTags = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*(<!--|<[^<>]*>|\{%.*?%\})+`) })

// ignoreIfPrompt lists a block as not run if one of its lines starts with a prompt.
func (r *markdownReader) ignoreIfPrompt(n ast.Node, reason string) {
	for _, line := range r.document.linesOf(n) {
		if !strings.ContainsAny(line.text, "$＄") {
			continue
		}
		text := leadingTags().ReplaceAllString(line.text, "")
		text = strings.NewReplacer("&nbsp;", " ", "</span>", "").Replace(text)
		if looksLikePrompt(text) {
			r.ignore(line.index, reason)
			return
		}
	}
}

// html lists the fences and prompts in a comment, a <pre> or a Jekyll highlight
// block, where nothing runs.
func (r *markdownReader) html(n *ast.HTMLBlock) {
	lines, reason := r.document.linesOf(n), "inside an HTML comment or element"
	if len(lines) > 0 && highlightStart().MatchString(lines[0].text) {
		reason = "inside a Jekyll highlight"
	}
	hasFence := false
	for _, line := range lines {
		if opening, ok := parseFenceOpening(line.text); ok && r.runs(opening.label) && n.HasClosure() {
			r.ignore(line.index, reason)
			r.handled[line.index], hasFence = true, true
		}
	}
	if !hasFence {
		r.ignoreIfPrompt(n, reason)
	}
}

// optionsComment matches a line with one of our comments, unless that is quoted as code.
var optionsComment = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("^[^`]*<!--\\s*" + toolName + `\b`) })

// optionsInOtherComment matches our options in a kind of comment that is not read,
// such as {/* … */} or [//]: # (…).
var optionsInOtherComment = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\s>]*(\{/\*|\{#|\{%.*%\}|%+|\[.*\]:\s*(#|<>)\s*[("'])\s*` + toolName + `\s*:`)
})

// reportUnparsed reports the fences and option comments that the Markdown parser
// took for something else.
func (r *markdownReader) reportUnparsed() {
	misplacedOptions := 0 // the line of the latest, until the next fence
	fenceAt := map[int]ast.Node{}
	for n, extent := range r.document.fences {
		fenceAt[extent.line] = n
	}
	for i, line := range r.text.lines {
		if fence := fenceAt[i]; fence != nil && misplacedOptions > 0 {
			r.distrust(fence, misplacedOptions)
			misplacedOptions = 0
		}
		if r.handled[i] {
			continue
		}
		if _, footnote, ok := strings.Cut(line, "]:"); ok && strings.HasPrefix(line, "[^") {
			line = footnote
		}
		if opening, ok := parseFenceOpening(line); ok && r.runs(opening.label) {
			r.fail(i+1, "Markdown does not see a fence here; check its indent, and that an HTML comment above is closed")
		} else if strings.Contains(line, "<!--") && optionsComment().MatchString(line) {
			r.fail(i+1, "these options are not directly before a fence that runs")
			misplacedOptions = i + 1
		} else if optionsInOtherComment().MatchString(line) {
			r.fail(i+1, "options are read only from an HTML comment; write <!-- xa-conform: OPTION... -->")
			misplacedOptions = i + 1
		}
	}
}

// distrust keeps the fence after misplaced options from running under KeepGoing,
// since those options may say to skip it.
func (r *markdownReader) distrust(fence ast.Node, optionsLine int) {
	line := r.document.fences[fence].line
	if opening, _ := parseFenceOpening(r.text.lines[line]); r.reader.KeepGoing && r.runs(opening.label) {
		r.failFence(fence, line+1, fmt.Sprintf("the misplaced options on line %d may be meant for this fence", optionsLine))
	}
}
