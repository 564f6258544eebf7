package reports

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A sitePage is a page with its place in the site.
type sitePage struct {
	*spec.Page
	Title   string
	Path    string // of its HTML, from the site's top
	source  string // of its Markdown, from the manual's top
	name    string // the same for its translations
	anchors []string
}

// layOut gives the pages their paths below the folder that holds them all, and sorts them.
func layOut(pages []*spec.Page) (laid []*sitePage, err error) {
	if len(pages) == 0 {
		return nil, errors.New("there is no page")
	}
	top, taken := "", map[string]string{}
	for _, page := range pages {
		source, err := filepath.Abs(page.File)
		if err != nil {
			return nil, err
		}
		source = filepath.ToSlash(source)
		top = cmp.Or(top, path.Dir(source))
		for top != path.Dir(top) && !strings.HasPrefix(source, top+"/") {
			top = path.Dir(top)
		}
		laid = append(laid, &sitePage{Page: page, Title: titleOf(page), source: source, anchors: page.Anchors()})
	}
	for _, page := range laid {
		page.source = strings.TrimPrefix(strings.TrimPrefix(page.source, top), "/")
		page.name = strings.NewReplacer("/"+page.Language+"/", "/", "."+page.Language+".", ".").Replace("/" + page.source)
		page.Path = strings.TrimSuffix(page.source, path.Ext(page.source)) + ".html"
		if other := taken[page.Path]; other != "" || page.Path == overviewFile {
			return nil, fmt.Errorf("%s and %s would both be written as %s", page.File, cmp.Or(other, "the results"), page.Path)
		}
		taken[page.Path] = page.File
	}
	sortForReading(laid)
	return laid, nil
}

func titleOf(page *spec.Page) string {
	if len(page.Sections) > 0 && page.Sections[0].Path[0] != "" {
		return page.Sections[0].Path[0]
	}
	return path.Base(page.File)
}

var linkTarget = regexp.MustCompile(`\]\(([^)#\s]+)`)

// sortForReading puts an index first in its language, and then the pages in the
// order in which it last links to them: its table comes after its prose.
func sortForReading(pages []*sitePage) {
	const unlisted = 1 << 24 // how far the listed pages come before the others, whose rank is 0
	rank := map[string]int{}
	for _, page := range pages {
		name := strings.ToLower(path.Base(page.source))
		if !strings.HasPrefix(name, "index.") && !strings.HasPrefix(name, "readme.") {
			continue
		}
		for i, link := range linkTarget.FindAllStringSubmatch(strings.Join(page.Lines(), "\n"), -1) {
			name, _ := url.PathUnescape(link[1]) // a malformed link ranks no page
			target := path.Join(path.Dir(page.source), name)
			if rank[target] >= -unlisted { // or it is an index itself
				rank[target] = i - unlisted
			}
		}
		rank[page.source] = -2*unlisted + strings.Count(page.source, "/")
	}
	slices.SortStableFunc(pages, func(a, b *sitePage) int {
		return cmp.Or(cmp.Compare(a.Language, b.Language), cmp.Compare(rank[a.source], rank[b.source]))
	})
}

// address returns the link from one file of the site to another.
func address(from, to, anchor string) string {
	relative, _ := filepath.Rel(path.Dir(from), to) // both are relative, and clean
	return (&url.URL{Path: filepath.ToSlash(relative), Fragment: anchor}).String()
}

// translations links to the page in each language, at a section if they have the same ones.
func (w *siteWriter) translations(page *sitePage, section int) (links []siteLink) {
	for _, other := range w.pages {
		if page.Language == "" || other.Language == "" || other.name != page.name {
			continue
		}
		anchor := ""
		if section >= 0 && len(other.anchors) == len(page.anchors) {
			anchor = other.anchors[section]
		}
		links = append(links, siteLink{Address: address(page.Path, other.Path, anchor), Language: other.Language, IsCurrent: other == page})
	}
	if len(links) < 2 {
		return nil
	}
	return links
}

// contents lists the pages in the language of one, and that page's own sections.
func (w *siteWriter) contents(page *sitePage) (links []siteLink) {
	for _, other := range w.pages {
		if other.Language != page.Language && other.Language != "" && page.Language != "" {
			continue
		}
		link := siteLink{Title: other.Title, Address: address(page.Path, other.Path, ""), IsCurrent: other == page}
		for i, section := range page.Sections {
			if link.IsCurrent && len(section.Path) == 2 {
				link.Sections = append(link.Sections, siteLink{Title: section.Path[1], Address: "#" + url.PathEscape(page.anchors[i])})
			}
		}
		links = append(links, link)
	}
	return links
}
