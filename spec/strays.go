package spec

import (
	"regexp"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
)

// This file accounts for what may be an example but is in no fence that runs.

// ignore lists the block at a line, counted from 0, as not run.
func (r *markdownReader) ignore(index int, reason string) {
	r.Ignored = append(r.Ignored, Ignored{r.File, index + 1, reason})
}

// hasPrompt also accepts a prompt that is written wrongly.
func hasPrompt(line sourceLine) bool {
	text := strings.TrimLeftFunc(line.text, isInvisible)
	return (strings.HasPrefix(text, "$") || strings.HasPrefix(text, "＄")) && isMarked(line)
}

var leadingTags = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*(<!--|<[^<>]*>|\{%.*?%\})+`) })

// listPrompt lists a block in which a line starts with a prompt.
func (r *markdownReader) listPrompt(n ast.Node, reason string) {
	for _, line := range r.document.linesOf(n) {
		if !strings.ContainsAny(line.text, "$＄") {
			continue
		}
		text := leadingTags().ReplaceAllString(line.text, "")
		text = strings.NewReplacer("&nbsp;", " ", "</span>", "").Replace(text)
		if hasPrompt(sourceLine{text: text}) {
			r.ignore(line.index, reason)
			return
		}
	}
}

// html accounts for a comment, a <pre> or a Jekyll highlight, in which nothing runs.
func (r *markdownReader) html(n *ast.HTMLBlock) {
	lines, reason := r.document.linesOf(n), "inside an HTML comment or element"
	if len(lines) > 0 && highlightStart().MatchString(lines[0].text) {
		reason = "inside a Jekyll highlight"
	}
	hasFence := false
	for _, line := range lines {
		if _, label, ok := openingFence(line.text); ok && r.runs(label) && n.HasClosure() {
			r.ignore(line.index, reason)
			r.settled[line.index], hasFence = true, true
		}
	}
	if !hasFence {
		r.listPrompt(n, reason)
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
