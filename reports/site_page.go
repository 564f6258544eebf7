package reports

import (
	"html/template"
	"maps"
	"slices"

	"github.com/xa-conform/xa-conform/reports/internal/prose"
	"github.com/xa-conform/xa-conform/spec"
)

// A pageWriter renders one page of the manual. Its methods are the hooks of package prose.
type pageWriter struct {
	*siteWriter
	page    *sitePage
	unshown map[int][]spec.Example // by the line on which their fence opens
}

func (w *siteWriter) writePage(page *sitePage) error {
	p := &pageWriter{siteWriter: w, page: page, unshown: map[int][]spec.Example{}}
	for _, e := range page.Examples {
		p.unshown[e.Fence] = append(p.unshown[e.Fence], e)
	}
	body, err := page.document.HTML(prose.Hooks{
		Heading: p.heading, Fence: p.fence, Summary: p.summary, Link: p.link,
		Image: func(link string) (string, bool) { return w.files.imageURL(page, link) },
	})
	if err != nil {
		return err
	}
	// If package prose missed a fence that package spec read, its results go at the end.
	for _, line := range slices.Sorted(maps.Keys(p.unshown)) {
		body += p.fence(line)
	}
	l := w.newLayout(page.Path, page.Title, page.Language)
	l.Body, l.Translations = body, w.translationLinks(page, wholePage)
	return w.writeHTML(page.Path, l)
}

func (p *pageWriter) heading(line int) (anchor string, beside template.HTML) {
	i := p.page.SectionAt(line)
	if i < 0 || p.page.Sections[i].Line != line {
		return "", ""
	}
	var tallies []tally
	if count := p.page.Sections[i].Examples; count > 0 {
		tallies = p.tallies(p.page.examplesFrom(line)[:count])
	}
	if i > 0 { // the title shows every implementation
		tallies = slices.DeleteFunc(tallies, tally.allPassed)
	}
	anchor = p.page.anchors[i]
	data := map[string]any{"Anchor": anchor, "Translations": p.translationLinks(p.page, i), "Tallies": tallies}
	return anchor, p.render(p.page.Language, "beside heading", data)
}

// summary shows on a closed <details> the implementations that do not pass all of its examples.
func (p *pageWriter) summary(firstLine, lastLine int) template.HTML {
	examples := p.page.examplesFrom(firstLine)
	examples = examples[:len(examples)-len(p.page.examplesFrom(lastLine+1))]
	if len(examples) == 0 {
		return ""
	}
	return p.render(p.page.Language, "tallies", slices.DeleteFunc(p.tallies(examples), tally.allPassed))
}

// examplesFrom returns the examples on a line and after it.
func (p *sitePage) examplesFrom(line int) []spec.Example {
	first, _ := slices.BinarySearchFunc(p.Examples, line, func(e spec.Example, line int) int { return e.Line - line })
	return p.Examples[first:]
}

func (p *pageWriter) fence(line int) template.HTML {
	var examples []siteExample
	for _, e := range p.unshown[line] {
		examples = append(examples, p.newSiteExample(e))
	}
	if examples == nil {
		return ""
	}
	delete(p.unshown, line)
	return p.render(p.page.Language, "examples", examples)
}

// link returns where a relative link leads in the site. One that leaves the manual stays as it is.
func (p *pageWriter) link(link string) string {
	if page := resolvePage(p.pages, p.page, link); page != nil {
		return relativePath(p.page.Path, page.Path)
	}
	if target, ok := p.files.linkTarget(p.page, link); ok {
		return relativePath(p.page.Path, target)
	}
	return link
}
