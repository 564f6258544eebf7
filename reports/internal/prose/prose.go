// Package prose renders a manual's Markdown as HTML in which nothing can run.
//
// [Parse] reads a page once. [Document.HTML] renders it, and calls [Hooks] for
// the parts that depend on the rest of the site. [Document.Passages] and
// [Document.Links] give its plain text and links, for search and navigation.
package prose

import (
	"bytes"
	"slices"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// A Document is a parsed page. Its lines count from 1.
type Document struct {
	source     []byte
	lineStarts []int
	root       ast.Node
}

var extensions = goldmark.WithExtensions(extension.Table, extension.Strikethrough, extension.Footnote, extension.TaskList, extension.CJK)

// Parse parses the lines of a page.
func Parse(lines []string) *Document {
	d := &Document{}
	for _, line := range lines {
		d.lineStarts = append(d.lineStarts, len(d.source))
		d.source = append(append(d.source, line...), '\n')
	}
	blocks := parser.DefaultBlockParsers()
	for i, block := range blocks {
		if block.Value == parser.NewHTMLBlockParser() {
			blocks[i].Value = endsAtFence{parser.NewHTMLBlockParser()}
		}
	}
	base := parser.NewParser(
		parser.WithBlockParsers(blocks...),
		parser.WithInlineParsers(parser.DefaultInlineParsers()...),
		parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...))
	d.root = goldmark.New(goldmark.WithParser(base), extensions).Parser().Parse(text.NewReader(d.source))
	return d
}

// endsAtFence ends an HTML block at a code fence. In CommonMark, a fence right
// after <details> would be part of the HTML, but package spec runs its examples.
type endsAtFence struct{ parser.BlockParser }

func (p endsAtFence) Continue(n ast.Node, r text.Reader, c parser.Context) parser.State {
	line, _ := r.PeekLine()
	line = bytes.TrimSpace(line)
	isFence := bytes.HasPrefix(line, []byte("```")) || bytes.HasPrefix(line, []byte("~~~"))
	if isFence && n.(*ast.HTMLBlock).HTMLBlockType >= ast.HTMLBlockType6 {
		return parser.Close
	}
	return p.BlockParser.Continue(n, r, c)
}

func (d *Document) lineAt(offset int) int {
	line, _ := slices.BinarySearch(d.lineStarts, offset+1)
	return line
}

// walk visits root and the nodes below it. If visit returns false, the children of that node are skipped.
func walk(root ast.Node, visit func(ast.Node) bool) {
	if visit(root) {
		for child := root.FirstChild(); child != nil; child = child.NextSibling() {
			walk(child, visit)
		}
	}
}
