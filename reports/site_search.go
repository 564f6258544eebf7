package reports

import (
	"strings"

	"github.com/xa-conform/xa-conform/reports/internal/prose"
)

// A searchEntry is a place that search can find. site.search.js ranks the entries.
type searchEntry struct {
	URL      string `json:"url"`
	Language string `json:"language"`
	Name     string `json:"name"`    // a heading, or the first cell of a table row
	Context  string `json:"context"` // the headings above Name
	Text     string `json:"text"`
}

// searchIndex has an entry for each section. It also has one for each table row
// that links to a page: so a table of builtins or a glossary gives a section more names.
func (w *siteWriter) searchIndex() []searchEntry {
	var sections, rows []searchEntry
	for _, page := range w.pages {
		texts := map[int][]string{} // by section
		for _, passage := range page.document.Passages() {
			if row, ok := w.rowEntry(page, passage); ok {
				rows = append(rows, row)
				continue
			}
			section := page.SectionAt(passage.Line)
			texts[section] = append(texts[section], strings.Fields(passage.Text)...)
		}
		if words := texts[wholePage]; words != nil { // before the first heading
			sections = append(sections, searchEntry{
				URL: relativeURL("", page.Path, ""), Language: page.Language, Name: page.Title, Text: strings.Join(words, " "),
			})
		}
		for i, section := range page.Sections {
			last := len(section.Path) - 1
			sections = append(sections, searchEntry{
				URL: relativeURL("", page.Path, page.anchors[i]), Language: page.Language,
				Name: section.Path[last], Context: strings.Join(section.Path[:last], " › "), Text: strings.Join(texts[i], " "),
			})
		}
	}
	return append(sections, rows...)
}

func (w *siteWriter) rowEntry(page *sitePage, row prose.Passage) (entry searchEntry, ok bool) {
	if row.Link == nil {
		return entry, false
	}
	target := resolvePage(w.pages, page, row.Link.Path)
	if target == nil {
		return entry, false
	}
	anchor := row.Link.Fragment
	if anchor == "" && len(target.anchors) > 0 {
		anchor = target.anchors[0] // so that a page and its title are one hit
	}
	return searchEntry{
		URL: relativeURL("", target.Path, anchor), Language: page.Language,
		Name: row.FirstCell, Context: target.Title, Text: strings.TrimSpace(strings.TrimPrefix(row.Text, row.FirstCell)),
	}, true
}
