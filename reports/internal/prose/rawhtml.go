package prose

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
)

var (
	comment = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)<!--.*?-->`) })
	// allowedTag matches, in escaped HTML, the tags that are shown as markup.
	allowedTag = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`&lt;(/?(?:b|br|code|details|details open|em|i|kbd|pre|strong|sub|summary|sup)) ?/?&gt;`)
	})
	detailsTag = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<details( open)?>|</details>|</summary>`) })
	// escapedEntity matches &amp;lt; and the like, which is what escaping makes of an entity.
	escapedEntity = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`&amp;(#?[[:alnum:]]+;)`) })
)

// sanitized returns the HTML in a node, with comments removed and all but a few
// tags without attributes escaped. It is "" for a node that is not raw HTML.
func (d *Document) sanitized(n ast.Node) string {
	var raw []byte
	switch n := n.(type) {
	case *ast.RawHTML:
		raw = n.Segments.Value(d.source)
	case *ast.HTMLBlock:
		raw = n.Lines().Value(d.source)
		if n.HasClosure() {
			raw = append(slices.Clip(raw), n.ClosureLine.Value(d.source)...)
		}
	default:
		return ""
	}
	escaped := html.EscapeString(string(comment().ReplaceAll(raw, nil)))
	return escapedEntity().ReplaceAllString(allowedTag().ReplaceAllString(escaped, "<$1>"), "&$1")
}

// A lineRange is the lines from first to last, inclusive.
type lineRange struct{ first, last int }

// detailsRanges gives each </summary> the lines of its <details>, by the node that holds the tag.
func (d *Document) detailsRanges() map[ast.Node][]*lineRange {
	ranges := map[ast.Node][]*lineRange{}
	var open []*lineRange
	walk(d.root, func(n ast.Node) bool {
		for _, tag := range detailsTag().FindAllString(d.sanitized(n), -1) {
			line := d.lineAt(n.Pos())
			switch {
			case strings.HasPrefix(tag, "<details"):
				open = append(open, &lineRange{line, len(d.lineStarts)})
			case tag == "</summary>" && len(open) == 0:
				ranges[n] = append(ranges[n], &lineRange{}) // no lines
			case tag == "</summary>":
				ranges[n] = append(ranges[n], open[len(open)-1])
			case len(open) > 0:
				open[len(open)-1].last = line
				open = open[:len(open)-1]
			}
		}
		return true
	})
	return ranges
}
