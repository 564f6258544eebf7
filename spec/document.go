package spec

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	gmtext "github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A document is a page as goldmark parses it, plus the positions that goldmark drops.
type document struct {
	source     []byte
	lineStarts []int // offsets in source
	root       ast.Node
	fences     map[ast.Node]*fenceExtent
	inline     parser.Parser // for headings; made on first use
}

type fenceExtent struct {
	line   int // of the opening, from 0
	closed bool
}

// A sourceLine is a line of a block, without the prefixes of the lists and quotes
// around it.
type sourceLine struct {
	index int // in the page, from 0
	text  string
}

func textsOf(lines []sourceLine) []string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = line.text
	}
	return texts
}

// parseDocument parses blocks and no inline markup. Examples need none, and it is
// the slow part of parsing Markdown.
func parseDocument(lines []string) *document {
	d := &document{fences: map[ast.Node]*fenceExtent{}}
	for _, line := range lines {
		d.lineStarts = append(d.lineStarts, len(d.source))
		d.source = append(append(d.source, line...), '\n')
	}
	blocks := parser.DefaultBlockParsers()
	for i := range blocks {
		switch block := blocks[i].Value.(parser.BlockParser); block {
		case parser.NewFencedCodeBlockParser():
			blocks[i].Value = fenceParser{block, d}
		case parser.NewHTMLBlockParser():
			blocks[i].Value = rawHTMLParser{block}
		}
	}
	blocks = append(blocks, util.Prioritized(highlightParser{}, 0))
	d.root = parser.NewParser(parser.WithBlockParsers(blocks...)).Parse(gmtext.NewReader(d.source))
	return d
}

// fenceParser notes where each fence opens and whether anything closes it.
type fenceParser struct {
	parser.BlockParser
	document *document
}

func (p fenceParser) Open(parent ast.Node, r gmtext.Reader, c parser.Context) (ast.Node, parser.State) {
	_, segment := r.PeekLine()
	n, state := p.BlockParser.Open(parent, r, c)
	if n != nil {
		p.document.fences[n] = &fenceExtent{line: p.document.lineOf(segment.Start)}
	}
	return n, state
}

func (p fenceParser) Continue(n ast.Node, r gmtext.Reader, c parser.Context) parser.State {
	state := p.BlockParser.Continue(n, r, c)
	p.document.fences[n].closed = state&parser.Close != 0
	return state
}

// rawHTMLParser opens a block only for comments and for elements whose content
// is raw. Any other tag, such as <details>, would swallow a fence right after it.
type rawHTMLParser struct{ parser.BlockParser }

func (p rawHTMLParser) Open(parent ast.Node, r gmtext.Reader, c parser.Context) (ast.Node, parser.State) {
	line, _ := r.PeekLine()
	line = bytes.ToLower(bytes.TrimLeft(line, " \t"))
	for _, start := range []string{"<!--", "<pre", "<script", "<style", "<textarea"} {
		if bytes.HasPrefix(line, []byte(start)) {
			return p.BlockParser.Open(parent, r, c)
		}
	}
	return nil, parser.NoChildren
}

// lineOf returns the line, counted from 0, that holds an offset in source.
func (d *document) lineOf(offset int) int {
	i, found := slices.BinarySearch(d.lineStarts, offset)
	if !found {
		i--
	}
	return max(i, 0)
}

func (d *document) linesOf(n ast.Node) (lines []sourceLine) {
	segments := n.Lines().Sliced(0, n.Lines().Len())
	if block, ok := n.(*ast.HTMLBlock); ok && block.HasClosure() {
		segments = append(slices.Clip(segments), block.ClosureLine)
	}
	for _, segment := range segments {
		lines = append(lines, sourceLine{d.lineOf(segment.Start), strings.TrimSuffix(string(segment.Value(d.source)), "\n")})
	}
	return lines
}

// maxTitle is the length in bytes at which a heading is cut.
const maxTitle = 1000

// title returns a heading as it reads, without its markup. An HTML tag stays as text.
func (d *document) title(heading *ast.Heading) string {
	var words []string
	for _, line := range d.linesOf(heading) {
		words = append(words, strings.TrimSpace(line.text))
	}
	title := strings.Join(words, " ")
	title = strings.ToValidUTF8(title[:min(len(title), maxTitle)], "")
	if !strings.ContainsAny(title, "`*_[\\&") {
		return title
	}
	if d.inline == nil {
		d.inline = parser.NewParser(
			parser.WithBlockParsers(util.Prioritized(parser.NewParagraphParser(), 0)),
			parser.WithInlineParsers(
				util.Prioritized(parser.NewCodeSpanParser(), 0),
				util.Prioritized(parser.NewLinkParser(), 1),
				util.Prioritized(parser.NewEmphasisParser(), 2)))
	}
	source := []byte(title)
	var plain strings.Builder
	_ = ast.Walk(d.inline.Parse(gmtext.NewReader(source)), func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if piece, ok := n.(*ast.Text); ok && entering && piece.IsRaw() {
			plain.Write(piece.Value(source))
		} else if ok && entering {
			plain.Write(util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(piece.Value(source)))))
		}
		return ast.WalkContinue, nil
	})
	return plain.String()
}
