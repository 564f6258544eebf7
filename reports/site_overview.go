package reports

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// resultsFile is the path of the page that sums up the results, for readers of a language.
func resultsFile(language string) string {
	if controlLanguage(language) == "ja" {
		return assetFolder + "results.ja.html"
	}
	return assetFolder + "results.html"
}

// A resultsTable has a row for each page or section, and a column for each implementation.
type resultsTable struct {
	Runs []*runResults
	Rows []resultsRow
}

type resultsRow struct {
	siteLink
	Tallies []tally
}

// writeResults writes a results page for each language of the controls that the site uses.
func (w *siteWriter) writeResults() (err error) {
	var files, languages []string
	for _, page := range w.firstPages() {
		if file := resultsFile(page.Language); !slices.Contains(files, file) {
			files, languages = append(files, file), append(languages, page.Language)
		}
	}
	for i, file := range files {
		language := languages[i]
		l := w.newLayout(file, string(w.render(language, "results title", nil)), language)
		l.Language = controlLanguage(language)
		for j, other := range files {
			if j != i {
				l.Translations = append(l.Translations, siteLink{URL: relativeURL(file, other, ""), Language: controlLanguage(languages[j])})
			}
		}
		l.Body = w.render(language, "results", w.overview(file, language))
		err = errors.Join(err, w.writeHTML(file, l))
	}
	return err
}

// An overview is the data of a results page.
type overview struct {
	Runs      []*runResults
	Differing resultsTable // sections with an example that only some implementations pass
	Failing   resultsTable // sections with an example that none passes
	Pages     resultsTable
}

// overview covers the pages of every language, starting with the reader's own.
// An example that has the same results as its translation is listed only once.
func (w *siteWriter) overview(file, language string) overview {
	empty := resultsTable{Runs: w.results}
	o := overview{Runs: w.results, Differing: empty, Failing: empty, Pages: empty}
	pages := w.pagesFor(language)
	for _, page := range w.pages {
		if !slices.Contains(pages, page) {
			pages = append(pages, page)
		}
	}
	isListed := map[string]bool{}
	for _, page := range pages {
		if len(page.Examples) > 0 {
			o.Pages.Rows = append(o.Pages.Rows, resultsRow{page.linkFrom(file), w.tallies(page.Examples)})
		}
		var differing, failing []spec.Example
		for _, e := range page.Examples {
			passed, notPassed := w.verdicts(e)
			key := fmt.Sprint(page.neutralName, exampleAnchor(e), notPassed)
			switch {
			case len(notPassed) == 0 || isListed[key]:
			case len(passed) > 0:
				differing = append(differing, e)
			default:
				failing = append(failing, e)
			}
			isListed[key] = true
		}
		o.Differing.Rows = append(o.Differing.Rows, w.sectionRows(file, page, differing)...)
		o.Failing.Rows = append(o.Failing.Rows, w.sectionRows(file, page, failing)...)
	}
	return o
}

// verdicts sorts the implementations that have a result for an example.
func (w *siteWriter) verdicts(e spec.Example) (passed, notPassed []string) {
	for _, run := range w.results {
		switch result := run.resultOf(e).Result; {
		case result == nil:
		case result.Status.Passed():
			passed = append(passed, run.Implementation)
		default:
			notPassed = append(notPassed, run.Implementation)
		}
	}
	return passed, notPassed
}

// sectionRows groups some examples of a page by section. Each row links to its first example.
func (w *siteWriter) sectionRows(file string, page *sitePage, examples []spec.Example) (rows []resultsRow) {
	for len(examples) > 0 {
		first, count := examples[0], 1
		for count < len(examples) && page.SectionAt(examples[count].Line) == page.SectionAt(first.Line) {
			count++
		}
		link := siteLink{Title: page.Title, URL: relativeURL(file, page.Path, exampleAnchor(first)), Language: page.Language}
		if len(first.Section) > 0 {
			link.Title = strings.Join(first.Section, " › ")
		}
		rows = append(rows, resultsRow{link, w.tallies(examples[:count])})
		examples = examples[count:]
	}
	return rows
}
