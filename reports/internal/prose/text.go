package prose

import (
	"html"
	"net/url"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"
)

// A Passage is the plain text of a paragraph, a code block or a table row.
type Passage struct {
	Line int
	Text string

	// For a table row that links to a page of the manual:
	FirstCell string
	Link      *url.URL // the row's first such link
}

// Passages returns the text of the page, except its headings.
func (d *Document) Passages() (passages []Passage) {
	walk(d.root, func(n ast.Node) bool {
		passage := Passage{Line: d.lineAt(n.Pos())}
		switch n.(type) {
		case *ast.Heading:
			return false
		case *ast.Paragraph, *ast.TextBlock:
			passage.Text = d.plainText(n)
		case *ast.FencedCodeBlock, *ast.CodeBlock:
			passage.Text = string(n.Lines().Value(d.source))
		case *ast.HTMLBlock:
			passage.Text = html.UnescapeString(withoutTags(d.sanitized(n)))
		case *extast.TableRow, *extast.TableHeader:
			passage.Text = d.plainText(n)
			if links := linksBelow(n); len(links) > 0 {
				passage.FirstCell, passage.Link = d.plainText(n.FirstChild()), links[0].URL
			}
		default:
			return true
		}
		passages = append(passages, passage)
		return false
	})
	return passages
}

// withoutTags needs sanitized HTML, in which every < opens a tag.
func withoutTags(markup string) string {
	var text strings.Builder
	for markup != "" {
		before, tag, _ := strings.Cut(markup, "<")
		text.WriteString(before + " ")
		_, markup, _ = strings.Cut(tag, ">")
	}
	return text.String()
}

// plainText returns the text below a node, with each run of white space as one space.
func (d *Document) plainText(root ast.Node) string {
	var text []byte
	walk(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Text:
			if n.IsRaw() {
				text = append(text, n.Value(d.source)...)
			} else {
				text = append(text, unescape(n.Value(d.source))...)
			}
			if n.SoftLineBreak() || n.HardLineBreak() {
				text = append(text, ' ')
			}
		case *ast.AutoLink:
			text = append(text, n.Label(d.source)...)
		case *extast.TableCell, *ast.RawHTML:
			text = append(text, ' ')
		}
		return true
	})
	return strings.Join(strings.Fields(string(text)), " ")
}

// unescape decodes Markdown's backslash escapes and entities.
func unescape(text []byte) string {
	return string(util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(text))))
}

// A Link is a link with a relative path.
type Link struct {
	URL    *url.URL
	InList bool // it is in a list or a table, and not in running text
}

// Links returns the links with a relative path, in order.
func (d *Document) Links() []Link { return linksBelow(d.root) }

func linksBelow(root ast.Node) (links []Link) {
	walk(root, func(n ast.Node) bool {
		if link, isLink := n.(*ast.Link); isLink {
			if u, err := parseDestination(link.Destination); err == nil && isRelative(u) {
				links = append(links, Link{u, isInList(n)})
			}
		}
		return true
	})
	return links
}

func isInList(n ast.Node) bool {
	for ; n != nil; n = n.Parent() {
		if n.Kind() == ast.KindList || n.Kind() == extast.KindTable {
			return true
		}
	}
	return false
}

// parseDestination decodes entities as CommonMark does. html.UnescapeString
// would also decode those with no semicolon, such as the &reg of &region=.
func parseDestination(destination []byte) (*url.URL, error) {
	const resolveEntities = true
	return url.Parse(string(util.URLEscape(destination, resolveEntities)))
}

func isRelative(u *url.URL) bool {
	return u.Scheme == "" && u.Host == "" && u.Path != "" && !strings.HasPrefix(u.Path, "/")
}
