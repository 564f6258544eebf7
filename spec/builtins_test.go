package spec_test

import (
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	table "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

var specLanguages = []string{"en", "ja"}

// A builtinRow is what builtins.md says of one builtin, but for its description.
type builtinRow struct {
	Aliases, Signatures []string
	APIVersions, Link   string
}

func TestBuiltinsPageAgreesWithTheTable(t *testing.T) {
	t.Parallel()
	pages := parseSpecPages(t)
	for _, language := range specLanguages {
		t.Run(language, func(t *testing.T) {
			listed := listedBuiltins(t, pages[language+"/builtins.md"])
			implemented := implementedBuiltins(t, pages, language)
			if diff := cmp.Diff(implemented, listed); diff != "" {
				t.Errorf("%s/builtins.md (-the interpreter +the page):\n%s", language, diff)
			}
		})
	}
}

func TestLinksLeadToAPageAndAHeading(t *testing.T) {
	t.Parallel()
	pages := parseSpecPages(t)
	for _, name := range slices.Sorted(maps.Keys(pages)) {
		for _, link := range descendants[*ast.Link](pages[name].root) {
			file, anchor, hasAnchor := strings.Cut(string(link.Destination), "#")
			if strings.Contains(file, "://") {
				continue
			}
			if file == "" {
				file = path.Base(name)
			}
			target := pages[path.Join(path.Dir(name), file)]
			switch {
			case target == nil:
				t.Errorf("%s: the link %s leads to no page of the specification", name, link.Destination)
			case hasAnchor && !slices.Contains(target.anchors, anchor):
				t.Errorf("%s: the link %s leads to none of the headings %q", name, link.Destination, target.anchors)
			}
		}
	}
}

func TestIndexLinksToEveryPage(t *testing.T) {
	t.Parallel()
	pages := parseSpecPages(t)
	for _, language := range specLanguages {
		index := language + "/index.md"
		linked := map[string]bool{index: true}
		for _, link := range descendants[*ast.Link](pages[index].root) {
			linked[path.Join(language, string(link.Destination))] = true
		}
		for name := range pages {
			if path.Dir(name) == language && !linked[name] {
				t.Errorf("%s has no link to %s", index, name)
			}
		}
	}
}

// implementedBuiltins returns the rows that the interpreter's table calls for.
func implementedBuiltins(t *testing.T, pages map[string]*parsedPage, language string) map[string]*builtinRow {
	rows := map[string]*builtinRow{}
	features := xarpite.Features()
	for _, f := range features {
		if f.Kind == "operator" || f.AliasOf != "" {
			continue
		}
		row := &builtinRow{APIVersions: "4, 5", Link: translateLink(t, pages, f.Section, language)}
		if f.OnlyAPI != 0 {
			row.APIVersions = strconv.Itoa(f.OnlyAPI)
		}
		if f.Signature != "" {
			row.Signatures = strings.Split(f.Signature, "\n")
		}
		rows[f.Name] = row
	}
	for _, f := range features {
		if f.AliasOf != "" {
			rows[f.AliasOf].Aliases = append(rows[f.AliasOf].Aliases, f.Name)
		}
	}
	return rows
}

// translateLink relies on a translation having the same headings in the same order.
func translateLink(t *testing.T, pages map[string]*parsedPage, link, language string) string {
	file, anchor, _ := strings.Cut(link, "#")
	english, translated := pages["en/"+file], pages[language+"/"+file]
	if english == nil || translated == nil || !slices.Contains(english.anchors, anchor) {
		t.Fatalf("the builtin table names the section %s, which does not exist", link)
	}
	if len(translated.anchors) != len(english.anchors) {
		t.Fatalf("%s has %d headings in English and %d in %s", file, len(english.anchors), len(translated.anchors), language)
	}
	return file + "#" + translated.anchors[slices.Index(english.anchors, anchor)]
}

// listedBuiltins reads the tables of four columns: names, signatures, API
// versions and a description.
func listedBuiltins(t *testing.T, page *parsedPage) map[string]*builtinRow {
	rows := map[string]*builtinRow{}
	for _, tableRow := range descendants[*table.TableRow](page.root) {
		cells := descendants[*table.TableCell](tableRow)
		if len(cells) != 4 {
			continue
		}
		names, links := page.codeIn(cells[0]), descendants[*ast.Link](cells[0])
		switch {
		case len(names) == 0 || len(links) != 1:
			t.Errorf("the row of %q needs a name and one link", page.textOf(cells[0]))
			continue
		case rows[names[0]] != nil:
			t.Errorf("%s is listed twice", names[0])
		case page.textOf(cells[3]) == "":
			t.Errorf("%s has no description", names[0])
		}
		rows[names[0]] = &builtinRow{
			Aliases:     append([]string(nil), names[1:]...),
			Signatures:  page.codeIn(cells[1]),
			APIVersions: page.textOf(cells[2]),
			Link:        string(links[0].Destination),
		}
	}
	return rows
}

// A parsedPage is a page of the specification as GitHub reads it.
type parsedPage struct {
	source  []byte
	root    ast.Node
	anchors []string // of its headings, in order
}

// parseSpecPages returns the pages by names such as "en/index.md". The tests share them.
func parseSpecPages(t *testing.T) map[string]*parsedPage {
	pages, err := parseOnce()
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

var parseOnce = sync.OnceValues(func() (map[string]*parsedPage, error) {
	parser := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser()
	embedded, err := readEmbedded()
	pages := map[string]*parsedPage{}
	for _, page := range embedded {
		source, err := os.ReadFile(page.File)
		if err != nil {
			return nil, err
		}
		pages[page.File] = &parsedPage{source, parser.Parse(text.NewReader(source)), page.Anchors()}
	}
	return pages, err
})

func (p *parsedPage) textOf(node ast.Node) string {
	var all strings.Builder
	for _, part := range descendants[*ast.Text](node) {
		all.Write(part.Value(p.source))
	}
	return all.String()
}

func (p *parsedPage) codeIn(node ast.Node) (spans []string) {
	for _, span := range descendants[*ast.CodeSpan](node) {
		spans = append(spans, p.textOf(span))
	}
	return spans
}

// descendants returns the outermost nodes of one type below a node.
func descendants[T ast.Node](node ast.Node) (found []T) {
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		if match, ok := child.(T); ok {
			found = append(found, match)
		} else {
			found = append(found, descendants[T](child)...)
		}
	}
	return found
}
