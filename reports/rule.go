package reports

import (
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/rivo/uniseg"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A rulePart is a run of plain text or of code in a rule.
type rulePart struct {
	Text   string
	IsCode bool
}

// ruleParser has no HTML parser, so that a tag in a rule stays text.
var ruleParser = sync.OnceValue(func() parser.Parser {
	return parser.NewParser(
		parser.WithBlockParsers(util.Prioritized(parser.NewParagraphParser(), 0)),
		parser.WithInlineParsers(
			util.Prioritized(parser.NewCodeSpanParser(), 0),
			util.Prioritized(parser.NewLinkParser(), 1),
			util.Prioritized(parser.NewEmphasisParser(), 2)))
})

// ruleParts parses a paragraph of Markdown. Only the text of a link is kept, since a report has no pages to link to.
func ruleParts(markdown string) (parts []rulePart) {
	source := []byte(strings.ReplaceAll(markdown, "\n", " "))
	_ = ast.Walk(ruleParser().Parse(text.NewReader(source)), func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		piece, isText := n.(*ast.Text)
		switch {
		case !isText || !entering:
		case piece.IsRaw():
			parts = append(parts, rulePart{string(piece.Value(source)), true})
		default:
			parts = append(parts, rulePart{string(util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(piece.Value(source))))), false})
		}
		return ast.WalkContinue, nil
	})
	return parts
}

// plainRule keeps only the backquotes of a rule's markup.
func plainRule(markdown string) string {
	var plain strings.Builder
	for _, part := range ruleParts(markdown) {
		if part.IsCode {
			part.Text = "`" + part.Text + "`"
		}
		plain.WriteString(part.Text)
	}
	return plain.String()
}

// wrap breaks text at spaces, and where Japanese allows it.
func wrap(text string, width int) (lines []string) {
	line, word := "", ""
	for state := -1; text != ""; {
		var segment string
		segment, text, _, state = uniseg.FirstLineSegmentInString(text, state)
		word += segment
		last, _ := utf8.DecodeLastRuneInString(word)
		if text != "" && last != ' ' && last < utf8.RuneSelf && text[0] < utf8.RuneSelf {
			continue // Unicode allows a break after / or -, which would split code
		}
		if line != "" && uniseg.StringWidth(line+strings.TrimRight(word, " ")) > width {
			lines, line = append(lines, strings.TrimRight(line, " ")), ""
		}
		line, word = line+word, ""
	}
	if line != "" {
		lines = append(lines, line)
	}
	return lines
}
