// Package prose renders a manual's Markdown as HTML in which nothing can run.
package prose

import (
	"bytes"
	"html"
	"html/template"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Hooks are what the site adds to a page. Lines count from 1.
type Hooks struct {
	// Heading returns the anchor of the heading on a line, and what to put beside it.
	Heading func(line int) (anchor string, beside template.HTML)
	// Fence returns what stands for the fence that opens on a line, or "" to show it as code.
	Fence func(line int) template.HTML
	// Link and Image return where a relative path leads; an image may lead nowhere.
	Link  func(path string) string
	Image func(path string) (address string, ok bool)
}

type page struct {
	Hooks
	lineStarts []int
}

// Render renders the lines of a page.
func Render(lines []string, hooks Hooks) (template.HTML, error) {
	p, source := &page{Hooks: hooks}, []byte{}
	for _, line := range lines {
		p.lineStarts = append(p.lineStarts, len(source))
		source = append(append(source, line...), '\n')
	}
	blocks := parser.DefaultBlockParsers()
	for i, block := range blocks {
		if block.Value == parser.NewHTMLBlockParser() {
			blocks[i].Value = endsAtFence{parser.NewHTMLBlockParser()}
		}
	}
	markdown := goldmark.New(
		goldmark.WithParser(parser.NewParser(
			parser.WithBlockParsers(blocks...),
			parser.WithInlineParsers(parser.DefaultInlineParsers()...),
			parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...))),
		goldmark.WithExtensions(extension.Table, extension.Strikethrough, extension.CJK),
		goldmark.WithRendererOptions(renderer.WithNodeRenderers(util.Prioritized(p, 0))))
	var out bytes.Buffer
	err := markdown.Convert(source, &out)
	return template.HTML(out.String()), err
}

// endsAtFence lets a fence follow a tag such as <details> at once, as the reader of examples does.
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

func (p *page) lineAt(offset int) int {
	line, _ := slices.BinarySearch(p.lineStarts, offset+1)
	return line
}

// RegisterFuncs takes over each kind of node that holds an address or HTML.
func (p *page) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	for kind, render := range map[ast.NodeKind]func(n ast.Node, source []byte) (before, after string){
		ast.KindHeading: p.heading, ast.KindFencedCodeBlock: p.fence, ast.KindHTMLBlock: htmlBlock, ast.KindRawHTML: inlineHTML,
		ast.KindLink: p.link, ast.KindAutoLink: p.autoLink,
	} {
		r.Register(kind, around(render))
	}
	r.Register(ast.KindImage, p.image)
}

// around calls render once for each node.
func around(render func(ast.Node, []byte) (before, after string)) renderer.NodeRendererFunc {
	var open []string
	return func(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
		var markup string
		if entering {
			before, after := render(n, source)
			markup, open = before, append(open, after)
		} else {
			markup, open = open[len(open)-1], open[:len(open)-1]
		}
		_, err := w.WriteString(markup)
		return ast.WalkContinue, err
	}
}

func (p *page) heading(n ast.Node, _ []byte) (before, after string) {
	tag := "h" + string(rune('0'+n.(*ast.Heading).Level))
	anchor, beside := p.Heading(p.lineAt(n.Pos()))
	if anchor == "" {
		return "<" + tag + ">", "</" + tag + ">\n"
	}
	return `<div class="heading"><` + tag + ` id="` + html.EscapeString(anchor) + `">`, "</" + tag + ">" + string(beside) + "</div>\n"
}

func (p *page) fence(n ast.Node, source []byte) (before, after string) {
	if n.Lines().Len() > 0 {
		if examples := p.Fence(p.lineAt(n.Lines().At(0).Start) - 1); examples != "" {
			return string(examples), ""
		}
	}
	return "<pre><code>" + html.EscapeString(string(n.Lines().Value(source))), "</code></pre>\n"
}

var (
	comment     = regexp.MustCompile(`(?s)<!--.*?-->`)
	harmlessTag = regexp.MustCompile(`&lt;(/?(?:b|br|code|details|em|i|kbd|pre|strong|sub|summary|sup)) ?/?&gt;`)
)

// asText shows raw HTML as it is written, but for comments and a few tags without attributes.
func asText(raw []byte) string {
	return harmlessTag.ReplaceAllString(html.EscapeString(string(comment.ReplaceAll(raw, nil))), "<$1>")
}

func htmlBlock(n ast.Node, source []byte) (before, after string) {
	raw := n.Lines().Value(source)
	if block := n.(*ast.HTMLBlock); block.HasClosure() {
		raw = append(slices.Clip(raw), block.ClosureLine.Value(source)...)
	}
	return asText(raw), ""
}

func inlineHTML(n ast.Node, source []byte) (before, after string) {
	return asText(n.(*ast.RawHTML).Segments.Value(source)), ""
}

func parseAddress(destination []byte) (*url.URL, error) {
	return url.Parse(html.UnescapeString(string(util.UnescapePunctuations(destination))))
}

func isRelative(u *url.URL) bool {
	return u.Scheme == "" && u.Host == "" && u.Path != "" && !strings.HasPrefix(u.Path, "/")
}

// anchorTags returns no tags for an address that is not a place to go to.
func (p *page) anchorTags(destination []byte) (before, after string) {
	u, err := parseAddress(destination)
	if err != nil || !slices.Contains([]string{"", "http", "https", "mailto"}, u.Scheme) {
		return "", ""
	}
	if isRelative(u) {
		u.Path, u.RawPath = p.Link(u.Path), ""
	}
	return `<a href="` + html.EscapeString(u.String()) + `">`, "</a>"
}

func (p *page) link(n ast.Node, _ []byte) (before, after string) {
	return p.anchorTags(n.(*ast.Link).Destination)
}

func (p *page) autoLink(n ast.Node, source []byte) (before, after string) {
	link := n.(*ast.AutoLink)
	destination := link.URL(source)
	if link.AutoLinkType == ast.AutoLinkEmail {
		destination = append([]byte("mailto:"), destination...)
	}
	before, after = p.anchorTags(destination)
	return before + html.EscapeString(string(link.Label(source))), after
}

// image shows one that the site has a copy of, and links to any other.
func (p *page) image(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	var label strings.Builder
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if words, isText := child.(*ast.Text); isText {
			label.WriteString(html.EscapeString(string(words.Value(source))))
		}
	}
	destination := n.(*ast.Image).Destination
	before, after := p.anchorTags(destination)
	markup := before + "[" + label.String() + "]" + after
	if u, err := parseAddress(destination); err == nil && isRelative(u) {
		if address, ok := p.Image(u.Path); ok {
			markup = `<img src="` + html.EscapeString(address) + `" alt="` + label.String() + `">`
		}
	}
	_, err := w.WriteString(markup)
	return ast.WalkSkipChildren, err
}
