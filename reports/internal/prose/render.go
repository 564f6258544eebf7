package prose

import (
	"bytes"
	"fmt"
	"html"
	"html/template"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"
)

// Hooks are what the site adds to a page.
type Hooks struct {
	// Heading returns the anchor of the heading on a line, and the HTML to put beside it.
	Heading func(line int) (anchor string, beside template.HTML)
	// Fence returns the HTML for the fence that opens on a line, or "" to show it as code.
	Fence func(line int) template.HTML
	// Summary returns the HTML to add to the summary of a <details> that spans these lines.
	Summary func(firstLine, lastLine int) template.HTML
	// Link returns the path that replaces a relative path in a link.
	Link func(path string) string
	// Image returns the URL of the image at a relative path, if the site has it.
	Image func(path string) (src string, ok bool)
}

// HTML renders the page.
func (d *Document) HTML(hooks Hooks) (template.HTML, error) {
	r := &nodeRenderer{d, hooks, d.detailsRanges()}
	markdown := goldmark.New(extensions, goldmark.WithRendererOptions(renderer.WithNodeRenderers(util.Prioritized(r, 0))))
	var out bytes.Buffer
	err := markdown.Renderer().Render(&out, d.source, d.root)
	return template.HTML(out.String()), err
}

type nodeRenderer struct {
	*Document
	hooks   Hooks
	details map[ast.Node][]*lineRange
}

// RegisterFuncs replaces goldmark's rendering of each kind of node that has a hook, a URL or HTML.
func (r *nodeRenderer) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	registry.Register(ast.KindHeading, wrapChildren(r.heading))
	registry.Register(ast.KindFencedCodeBlock, wrapChildren(r.fence))
	registry.Register(ast.KindHTMLBlock, wrapChildren(r.rawHTML))
	registry.Register(ast.KindRawHTML, wrapChildren(r.rawHTML))
	registry.Register(ast.KindLink, wrapChildren(r.link))
	registry.Register(ast.KindAutoLink, wrapChildren(r.autoLink))
	registry.Register(ast.KindImage, r.image)
}

// wrapChildren adapts a function that gives the HTML before and after a node's
// children. goldmark visits a node twice, but a hook must be called only once.
func wrapChildren(render func(ast.Node) (before, after string)) renderer.NodeRendererFunc {
	var closers []string
	return func(w util.BufWriter, _ []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
		var markup string
		if entering {
			before, after := render(n)
			markup, closers = before, append(closers, after)
		} else {
			markup, closers = closers[len(closers)-1], closers[:len(closers)-1]
		}
		_, err := w.WriteString(markup)
		return ast.WalkContinue, err
	}
}

func (r *nodeRenderer) heading(n ast.Node) (before, after string) {
	level := n.(*ast.Heading).Level
	anchor, beside := r.hooks.Heading(r.lineAt(n.Pos()))
	if anchor == "" {
		return fmt.Sprintf("<h%d>", level), fmt.Sprintf("</h%d>\n", level)
	}
	before = fmt.Sprintf(`<div class="heading"><h%d id="%s">`, level, html.EscapeString(anchor))
	return before, fmt.Sprintf("</h%d>%s</div>\n", level, beside)
}

func (r *nodeRenderer) fence(n ast.Node) (before, after string) {
	if examples := r.hooks.Fence(r.lineAt(n.Pos())); examples != "" {
		return string(examples), ""
	}
	return "<pre><code>" + html.EscapeString(string(n.Lines().Value(r.source))), "</code></pre>\n"
}

func (r *nodeRenderer) rawHTML(n ast.Node) (before, after string) {
	pieces := strings.Split(r.sanitized(n), "</summary>")
	for i, lines := range r.details[n] {
		pieces[i] += string(r.hooks.Summary(lines.first, lines.last))
	}
	return strings.Join(pieces, "</summary>"), ""
}

// linkTags returns <a> and </a>, or no tags for a scheme such as javascript:.
func (r *nodeRenderer) linkTags(destination, title []byte) (before, after string) {
	u, err := parseDestination(destination)
	if err != nil || !slices.Contains([]string{"", "http", "https", "mailto"}, u.Scheme) {
		return "", ""
	}
	if isRelative(u) {
		u.Path, u.RawPath = r.hooks.Link(u.Path), ""
	}
	return `<a href="` + html.EscapeString(u.String()) + `"` + titleAttribute(title) + ">", "</a>"
}

func titleAttribute(title []byte) string {
	if len(title) == 0 {
		return ""
	}
	return ` title="` + html.EscapeString(unescape(title)) + `"`
}

func (r *nodeRenderer) link(n ast.Node) (before, after string) {
	link := n.(*ast.Link)
	return r.linkTags(link.Destination, link.Title)
}

func (r *nodeRenderer) autoLink(n ast.Node) (before, after string) {
	link := n.(*ast.AutoLink)
	// In <…>, an & is literal.
	destination := bytes.ReplaceAll(link.URL(r.source), []byte("&"), []byte("&amp;"))
	if link.AutoLinkType == ast.AutoLinkEmail {
		destination = append([]byte("mailto:"), destination...)
	}
	before, after = r.linkTags(destination, nil)
	return before + html.EscapeString(string(link.Label(r.source))), after
}

// image shows an image that the site has. It links to any other, so that a page makes no request to another host.
func (r *nodeRenderer) image(w util.BufWriter, _ []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	_, err := w.WriteString(r.imageHTML(n.(*ast.Image)))
	return ast.WalkSkipChildren, err
}

func (r *nodeRenderer) imageHTML(image *ast.Image) string {
	alt := html.EscapeString(r.plainText(image))
	if u, err := parseDestination(image.Destination); err == nil && isRelative(u) {
		if src, ok := r.hooks.Image(u.Path); ok {
			return `<img src="` + html.EscapeString(src) + `" alt="` + alt + `"` + titleAttribute(image.Title) + ">"
		}
	}
	if image.Parent().Kind() == ast.KindLink { // such as a badge; links cannot nest
		return "[" + alt + "]"
	}
	before, after := r.linkTags(image.Destination, image.Title)
	return before + "[" + alt + "]" + after
}
