package reports

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"slices"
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
}

// The files of a site that are not pages of its manual.
const (
	assetFolder  = "xa-conform/"
	overviewFile = assetFolder + "results.html"
)

type siteWriter struct {
	dir       string
	templates *template.Template
	pages     []*sitePage // in the order of the navigation
	columns   []*column
	canRun    bool
	search    []searchEntry
}

// Write writes a static site into dir, which it makes if need be. The site also
// works from files, so what it loads later is scripts and not data.
func (s Site) Write(dir string) error {
	templates, err := parseTemplate("site.tmpl", template.FuncMap{"languageName": languageName})
	if err != nil {
		return err
	}
	pages, err := layOut(s.Pages)
	if err != nil {
		return err
	}
	w := &siteWriter{dir: dir, templates: templates, pages: pages, canRun: s.Wasm != nil}
	for _, run := range s.Runs {
		w.columns = append(w.columns, newColumn(run, s.Pages))
	}
	for _, page := range pages {
		if err := w.writePage(page); err != nil {
			return fmt.Errorf("%s: %w", page.File, err)
		}
	}
	err = errors.Join(
		w.writeOverview(overviewFile),
		w.write(assetFolder+"site.css", []byte(asset("base.css", "site.css"))),
		w.write(assetFolder+"site.js", []byte(asset("site.js", "play.js"))),
		w.writeData("search.js", "xaSearch", w.search))
	if !slices.ContainsFunc(pages, func(page *sitePage) bool { return page.Path == "index.html" }) {
		err = errors.Join(err, w.writeOverview("index.html"))
	}
	if w.canRun {
		err = errors.Join(err, w.writeData("reference.js", "xaReference", map[string]string{"worker": asset("worker.js"), "wasm": packed(s.Wasm)}))
	}
	return err
}

func (w *siteWriter) write(name string, content []byte) error {
	file := filepath.Join(w.dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	return os.WriteFile(file, content, 0o666)
}

func (w *siteWriter) writeData(name, variable string, data any) error {
	encoded, err := json.Marshal(data)
	if err != nil {
		return err
	}
	return w.write(assetFolder+name, fmt.Appendf(nil, "window.%s = %s;\n", variable, encoded))
}

func packed(content []byte) string {
	var compressed bytes.Buffer
	zipper := gzip.NewWriter(&compressed)
	zipper.Write(content) // into memory
	zipper.Close()
	return base64.StdEncoding.EncodeToString(compressed.Bytes())
}

// A frame is what surrounds any page of the site.
type frame struct {
	Title, Language string
	Root            string // from the page to the site's top
	Home            siteLink
	Languages       []siteLink
	Contents        []siteLink
	Body            template.HTML
}

type siteLink struct {
	Title, Address, Language string
	IsCurrent                bool
	Sections                 []siteLink
}

func (w *siteWriter) writeFrame(file string, f frame) error {
	f.Root = strings.Repeat("../", strings.Count(file, "/"))
	page, err := w.render("frame", f)
	if err != nil {
		return err
	}
	return w.write(file, []byte(page))
}

func (w *siteWriter) render(name string, data any) (template.HTML, error) {
	var markup strings.Builder
	err := w.templates.ExecuteTemplate(&markup, name, data)
	return template.HTML(markup.String()), err
}

func (w *siteWriter) writeOverview(file string) error {
	type row struct {
		siteLink
		Tallies []tally
	}
	var rows []row
	var f frame
	for _, page := range w.pages {
		link := siteLink{Title: page.Title, Address: address(file, page.Path, ""), Language: page.Language}
		rows = append(rows, row{link, w.tallies(page.Examples)})
		if page.Language == w.pages[0].Language {
			f.Contents = append(f.Contents, link)
		}
		if !slices.ContainsFunc(f.Languages, func(other siteLink) bool { return other.Language == page.Language }) {
			f.Languages = append(f.Languages, link)
		}
	}
	body, err := w.render("overview", map[string]any{"Starts": f.Languages, "Columns": w.columns, "Rows": rows})
	if err != nil {
		return err
	}
	f.Title, f.Language, f.Home, f.Body, f.Languages = "Results", "en", f.Contents[0], body, nil
	return w.writeFrame(file, f)
}

func languageName(tag string) string {
	if name, isKnown := map[string]string{"en": "English", "ja": "日本語"}[tag]; isKnown {
		return name
	}
	return tag
}
