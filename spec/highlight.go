package spec

import (
	"regexp"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	gmtext "github.com/yuin/goldmark/text"
)

var (
	highlightStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*\{%-?\s*highlight\b`) })
	highlightEnd   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{%-?\s*endhighlight\b`) })
)

// highlightParser reads Jekyll's {% highlight %} as a raw block. Otherwise a line
// of output in it, which starts with "# ", would be taken for a heading.
type highlightParser struct{}

func (highlightParser) Trigger() []byte { return []byte{'{'} }

func (highlightParser) Open(_ ast.Node, r gmtext.Reader, _ parser.Context) (ast.Node, parser.State) {
	line, segment := r.PeekLine()
	if !highlightStart().Match(line) || highlightEnd().Match(line) {
		return nil, parser.NoChildren
	}
	block := ast.NewHTMLBlock(ast.HTMLBlockType1)
	block.Lines().Append(segment)
	r.AdvanceToEOL()
	return block, parser.NoChildren
}

func (highlightParser) Continue(n ast.Node, r gmtext.Reader, _ parser.Context) parser.State {
	line, segment := r.PeekLine()
	r.AdvanceToEOL()
	if highlightEnd().Match(line) {
		n.(*ast.HTMLBlock).ClosureLine = segment
		return parser.Close
	}
	n.Lines().Append(segment)
	return parser.Continue | parser.NoChildren
}

func (highlightParser) Close(ast.Node, gmtext.Reader, parser.Context) {}
func (highlightParser) CanInterruptParagraph() bool                   { return true }
func (highlightParser) CanAcceptIndentedLine() bool                   { return false }
