package reports

import (
	"errors"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// A Site is a manual in Markdown, with the results of its examples.
type Site struct {
	Pages []*spec.Page
	Runs  []runner.Run
	// Wasm is the reference built for wasip1, or nil if examples are not to be run in the page.
	Wasm []byte
	// Highlight, if not nil, finds the tokens of the script in a command line.
	// It has the contract of xarpite.Highlight.
	Highlight func(argv []string, token func(kind string, arg, start, end int))
}

// The files of a site that are not pages of its manual.
const (
	assetFolder = "xa-conform/"
	entryFile   = "index.html"
)

type siteWriter struct {
	Site
	dir       string
	pages     []*sitePage // in the order of the navigation
	files     *linkedFiles
	results   []*runResults                 // one for each of the Runs
	templates map[string]*template.Template // by the language of the controls
	renderErr error                         // the first error of any template
}

// Write writes a static site into dir, which it makes if need be. The site
// needs no server, and can be opened from its files.
func (s Site) Write(dir string) error {
	pages, top, err := arrangePages(s.Pages)
	if err != nil {
		return err
	}
	w := &siteWriter{Site: s, dir: dir, pages: pages}
	w.files = &linkedFiles{site: w, top: top}
	if w.templates, err = parseSiteTemplates(); err != nil {
		return err
	}
	for _, run := range s.Runs {
		w.results = append(w.results, newRunResults(run, pages))
	}
	for _, page := range pages {
		if err := w.writePage(page); err != nil {
			return fmt.Errorf("%s: %w", page.File, err)
		}
	}
	return errors.Join(w.writeResults(), w.writeEntry(), w.writeAssets(), w.files.err, w.renderErr)
}

func (w *siteWriter) write(name string, content []byte) error {
	file := filepath.Join(w.dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	return os.WriteFile(file, content, 0o666)
}

// render executes a template of site.tmpl for a page in a language. [Site.Write] reports its error.
func (w *siteWriter) render(language, name string, data any) template.HTML {
	var markup strings.Builder
	err := w.templates[controlLanguage(language)].ExecuteTemplate(&markup, name, data)
	if w.renderErr == nil {
		w.renderErr = err
	}
	return template.HTML(markup.String())
}

// A layout is the data of the header, sidebar and footer around a page's body.
type layout struct {
	Title, Language string
	Root            string // the relative URL of the site's top folder
	Results         string // the URL of the results page
	Home            siteLink
	Translations    []siteLink
	Contents        []siteLink
	Previous, Next  *siteLink
	Body            template.HTML
}

type siteLink struct {
	Title, URL, Language string
	IsCurrent            bool
	Sections             []siteLink
}

// newLayout returns the layout of a file, with the pages of its language in the sidebar.
func (w *siteWriter) newLayout(file, title, language string) layout {
	l := layout{
		Title: title, Language: language,
		Root:    strings.Repeat("../", strings.Count(file, "/")),
		Results: relativeURL(file, resultsFile(language), ""),
	}
	pages := w.pagesFor(language)
	for _, page := range pages {
		l.Contents = append(l.Contents, page.linkFrom(file))
	}
	l.Home = l.Contents[0]
	for i, page := range pages {
		if page.Path != file {
			continue
		}
		l.Contents[i].IsCurrent, l.Contents[i].Sections = true, page.outline()
		if i > 0 {
			l.Previous = &l.Contents[i-1]
		}
		if i+1 < len(pages) {
			l.Next = &l.Contents[i+1]
		}
	}
	return l
}

func (w *siteWriter) writeHTML(file string, l layout) error {
	return w.write(file, []byte(w.render(l.Language, "layout", l)))
}

// writeEntry writes index.html, unless the manual has its own. It leads on to
// the first page in the browser's language, or else in the default language.
func (w *siteWriter) writeEntry() error {
	if w.pageAt(entryFile) != nil {
		return nil
	}
	var starts []siteLink
	for _, page := range w.firstPages() {
		starts = append(starts, page.linkFrom(entryFile))
	}
	return w.write(entryFile, []byte(w.render(starts[0].Language, "entry", starts)))
}
