package reports

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/reports/internal/prose"
	"github.com/xa-conform/xa-conform/spec"
)

// A sitePage is a page with its place in the site.
type sitePage struct {
	*spec.Page
	Title       string
	Path        string // of its HTML, from the site's top folder
	source      string // the path of its Markdown, from the manual's top folder
	neutralName string // source without the language, so the same for its translations
	anchors     []string
	document    *prose.Document
}

// arrangePages gives the pages their paths below top, the deepest folder that
// holds them all, and sorts them for the navigation.
func arrangePages(pages []*spec.Page) (arranged []*sitePage, top string, err error) {
	if len(pages) == 0 {
		return nil, "", errors.New("there is no page")
	}
	for _, page := range pages {
		source, err := filepath.Abs(page.File)
		if err != nil {
			return nil, "", err
		}
		source = filepath.ToSlash(source)
		top = cmp.Or(top, path.Dir(source))
		for top != path.Dir(top) && !strings.HasPrefix(source, top+"/") {
			top = path.Dir(top)
		}
		arranged = append(arranged, &sitePage{
			Page: page, Title: titleOf(page), source: source, anchors: page.Anchors(), document: prose.Parse(page.Lines()),
		})
	}
	writtenFrom := map[string]string{resultsFile("en"): "the results", resultsFile("ja"): "the results"}
	for _, page := range arranged {
		page.source = strings.TrimPrefix(strings.TrimPrefix(page.source, top), "/")
		page.neutralName = strings.NewReplacer("/"+page.Language+"/", "/", "."+page.Language+".", ".").Replace("/" + page.source)
		page.Path = strings.TrimSuffix(page.source, path.Ext(page.source)) + ".html"
		if other := writtenFrom[page.Path]; other != "" {
			return nil, "", fmt.Errorf("%s and %s would both be written as %s", page.File, other, page.Path)
		}
		writtenFrom[page.Path] = page.File
	}
	sortForReading(arranged)
	return arranged, top, nil
}

func titleOf(page *spec.Page) string {
	if len(page.Sections) > 0 && page.Sections[0].Path[0] != "" {
		return page.Sections[0].Path[0]
	}
	return path.Base(page.File)
}

func (p *sitePage) isIndex() bool {
	name, _, _ := strings.Cut(strings.ToLower(path.Base(p.source)), ".")
	return name == "index" || name == "readme"
}

// sortForReading sorts the pages of each language depth first: an index, then
// the pages that it links to. Pages that no index links to come last.
func sortForReading(pages []*sitePage) {
	position := map[*sitePage]int{}
	var visit func(page *sitePage)
	visit = func(page *sitePage) {
		if _, isPlaced := position[page]; isPlaced {
			return
		}
		position[page] = len(position)
		if page.isIndex() {
			for _, linked := range listedPages(pages, page) {
				visit(linked)
			}
		}
	}
	indexes := slices.DeleteFunc(slices.Clone(pages), func(page *sitePage) bool { return !page.isIndex() })
	slices.SortStableFunc(indexes, func(a, b *sitePage) int { return strings.Count(a.source, "/") - strings.Count(b.source, "/") })
	for _, page := range slices.Concat(indexes, pages) {
		visit(page)
	}
	slices.SortFunc(pages, func(a, b *sitePage) int {
		return cmp.Or(cmp.Compare(a.Language, b.Language), position[a]-position[b])
	})
}

// listedPages returns the pages that an index links to. If a page is in a list
// or a table, a mention of it in running text does not decide its place.
func listedPages(pages []*sitePage, index *sitePage) (listed []*sitePage) {
	links := index.document.Links()
	targets, isInList := make([]*sitePage, len(links)), map[*sitePage]bool{}
	for i, link := range links {
		targets[i] = resolvePage(pages, index, link.URL.Path)
		isInList[targets[i]] = isInList[targets[i]] || link.InList
	}
	for i, target := range targets {
		if target != nil && target.Language == index.Language && links[i].InList == isInList[target] {
			listed = append(listed, target)
		}
	}
	return listed
}

// resolvePage returns the page that a relative link leads to, or nil. A link may
// end in .md, in .html or in neither. One to a folder leads to its index, or else its first page.
func resolvePage(pages []*sitePage, from *sitePage, link string) *sitePage {
	target := path.Join(path.Dir(from.source), link)
	isIndexOfTarget := func(p *sitePage) bool { return p.isIndex() && path.Dir(p.source) == target }
	for _, matches := range []func(p *sitePage) bool{
		func(p *sitePage) bool { return p.source == target || p.Path == target },
		func(p *sitePage) bool { return p.Path == target+".html" && !strings.HasSuffix(link, "/") },
		func(p *sitePage) bool { return isIndexOfTarget(p) && p.Language == from.Language },
		isIndexOfTarget,
		func(p *sitePage) bool { return p.isIndex() && path.Join(path.Dir(p.source), entryFile) == target },
		func(p *sitePage) bool { return p.Path == target+".html" },
		func(p *sitePage) bool { return target == "." || strings.HasPrefix(p.source, target+"/") },
	} {
		if i := slices.IndexFunc(pages, matches); i >= 0 {
			return pages[i]
		}
	}
	return nil
}

// pageAt returns the page that is written to a file, or nil.
func (w *siteWriter) pageAt(file string) *sitePage {
	if i := slices.IndexFunc(w.pages, func(page *sitePage) bool { return page.Path == file }); i >= 0 {
		return w.pages[i]
	}
	return nil
}

// pagesFor returns the pages in a language, and then those in none. For no language it returns all.
func (w *siteWriter) pagesFor(language string) []*sitePage {
	if language == "" {
		return w.pages
	}
	var own, neutral []*sitePage
	for _, page := range w.pages {
		switch page.Language {
		case language:
			own = append(own, page)
		case "":
			neutral = append(neutral, page)
		}
	}
	return append(own, neutral...)
}

// firstPages returns the first page of each language. English, the default, comes first if there is any.
func (w *siteWriter) firstPages() []*sitePage {
	first := slices.CompactFunc(slices.Clone(w.pages), func(a, b *sitePage) bool { return a.Language == b.Language })
	if i := slices.IndexFunc(first, func(page *sitePage) bool { return page.Language == "en" }); i > 0 {
		first[0], first[i] = first[i], first[0]
	}
	return first
}

// relativePath returns the path from one file of the site to another.
func relativePath(from, to string) string {
	relative, _ := filepath.Rel(path.Dir(from), to) // cannot fail, as both are relative and clean
	return filepath.ToSlash(relative)
}

func relativeURL(from, to, anchor string) string {
	return (&url.URL{Path: relativePath(from, to), Fragment: anchor}).String()
}

func (p *sitePage) linkFrom(file string) siteLink {
	return siteLink{Title: p.Title, URL: relativeURL(file, p.Path, ""), Language: p.Language}
}

// wholePage stands for the index of a section where there is none.
const wholePage = -1

// translationLinks links to a page in each other language. It links to the
// section with the same index if the two pages have equally many sections.
func (w *siteWriter) translationLinks(page *sitePage, section int) (links []siteLink) {
	for _, other := range w.pages {
		if other == page || page.Language == "" || other.Language == "" || other.neutralName != page.neutralName {
			continue
		}
		anchor := ""
		if section != wholePage && len(other.anchors) == len(page.anchors) {
			anchor = other.anchors[section]
		}
		links = append(links, siteLink{URL: relativeURL(page.Path, other.Path, anchor), Language: other.Language})
	}
	return links
}

// outline links to the two outer levels of a page's headings. The first heading
// is the page's title, so the sections directly below it count as outermost.
func (p *sitePage) outline() (links []siteLink) {
	isBelowTitle := true
	for i, section := range p.Sections {
		depth := len(section.Path)
		link := siteLink{Title: section.Path[depth-1], URL: "#" + url.PathEscape(p.anchors[i])}
		switch {
		case i == 0 || depth > 2:
		case depth == 1:
			isBelowTitle = false
			links = append(links, link)
		case isBelowTitle:
			links = append(links, link)
		default:
			parent := &links[len(links)-1]
			parent.Sections = append(parent.Sections, link)
		}
	}
	return links
}
