package reports

import (
	"cmp"
	"encoding/json"
	"errors"
	"html/template"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/reports/internal/prose"
	"github.com/xa-conform/xa-conform/spec"
)

// A pageWriter renders one page of the site.
type pageWriter struct {
	*siteWriter
	page   *sitePage
	fences map[int][]spec.Example // that are still to be shown, by line
	err    error
}

func (w *siteWriter) writePage(page *sitePage) error {
	p := &pageWriter{siteWriter: w, page: page, fences: map[int][]spec.Example{}}
	for _, e := range page.Examples {
		p.fences[e.Fence] = append(p.fences[e.Fence], e)
	}
	body, err := prose.Render(page.Lines(), prose.Hooks{Heading: p.heading, Fence: p.fence, Link: p.link, Image: p.image})
	// Should the renderer see a fence otherwise than the reader did, no result is lost.
	for _, line := range slices.Sorted(maps.Keys(p.fences)) {
		body += p.fence(line)
	}
	if err := errors.Join(err, p.err); err != nil {
		return err
	}
	w.index(page)
	contents := w.contents(page)
	return w.writeFrame(page.Path, frame{
		Title: page.Title, Language: cmp.Or(page.Language, "en"), Body: body,
		Home: contents[0], Contents: contents, Languages: w.translations(page, -1),
	})
}

func (p *pageWriter) part(name string, data any) template.HTML {
	markup, err := p.render(name, data)
	p.err = cmp.Or(p.err, err)
	return markup
}

func (p *pageWriter) heading(line int) (anchor string, beside template.HTML) {
	i := p.page.SectionAt(line)
	if i < 0 || p.page.Sections[i].Line != line {
		return "", ""
	}
	var tallies []tally
	if section := p.page.Sections[i]; section.Examples > 0 {
		tallies = p.tallies(examplesIn(p.page.Page, section))
	}
	anchor = p.page.anchors[i]
	return anchor, p.part("beside", map[string]any{"Anchor": anchor, "Languages": p.translations(p.page, i), "Tallies": tallies})
}

type siteExample struct {
	spec.Example
	Anchor string // has a dot, which a heading's never has
	Argv   string // as JSON, if it can be run in the page
	Marks  []mark
}

func (p *pageWriter) fence(line int) template.HTML {
	var examples []siteExample
	for _, e := range p.fences[line] {
		id := spec.PageID(e.ID)
		shown := siteExample{Example: e, Anchor: "example." + id[strings.LastIndexByte(id, '#')+1:]}
		argv, isPlain := e.PlainCall()
		if isPlain && p.canRun && len(e.Before) == 0 && slices.Contains(spec.Reader{}.Programs(), argv[0]) {
			encoded, _ := json.Marshal(argv) // strings always encode
			shown.Argv = string(encoded)
		}
		for _, c := range p.columns {
			shown.Marks = append(shown.Marks, c.mark(e))
		}
		examples = append(examples, shown)
	}
	if examples == nil {
		return ""
	}
	delete(p.fences, line)
	return p.part("examples", examples)
}

// link leads to the HTML of a page that is in the site.
func (p *pageWriter) link(target string) string {
	source := path.Join(path.Dir(p.page.source), target)
	if slices.ContainsFunc(p.pages, func(other *sitePage) bool { return other.source == source }) {
		return strings.TrimSuffix(target, path.Ext(target)) + ".html"
	}
	return target
}

// image copies a picture from within the manual. An SVG could hold a script.
func (p *pageWriter) image(target string) (link string, ok bool) {
	name := path.Join(path.Dir(p.page.source), target)
	isPicture := slices.Contains([]string{".png", ".jpg", ".jpeg", ".gif", ".webp"}, strings.ToLower(path.Ext(name)))
	if !isPicture || p.page.Embedded {
		return "", false
	}
	up := strings.Repeat("../", strings.Count(p.page.source, "/"))
	manual, err := os.OpenRoot(filepath.Join(filepath.Dir(p.page.File), up))
	if err != nil {
		return "", false
	}
	defer manual.Close()
	content, err := manual.ReadFile(name)
	if err != nil {
		return "", false
	}
	p.err = cmp.Or(p.err, p.write(name, content))
	return address(p.page.Path, name, ""), true
}

// A searchEntry is a section: its address, language, headings and text.
type searchEntry [4]string

var (
	markupInText = regexp.MustCompile("(?m)^ *```.*$|<!--.*?-->|\\*\\*|`")
	linkInText   = regexp.MustCompile(`\[([^\[\]]+)\]\([^)\s]*(\.md|#)[^)\s]*\)`)
)

func (w *siteWriter) index(page *sitePage) {
	lines := page.Lines()
	add := func(anchor, title string, text []string) {
		plain := linkInText.ReplaceAllString(strings.Join(text, "\n"), "$1")
		words := strings.Fields(markupInText.ReplaceAllString(plain, ""))
		w.search = append(w.search, searchEntry{address("", page.Path, anchor), page.Language, title, strings.Join(words, " ")})
	}
	end := len(lines)
	first := len(w.search)
	for i, section := range slices.Backward(page.Sections) {
		add(page.anchors[i], strings.Join(section.Path, " › "), lines[section.Line:end])
		end = section.Line - 1
	}
	if strings.TrimSpace(strings.Join(lines[:end], "")) != "" {
		add("", page.Title, lines[:end])
	}
	slices.Reverse(w.search[first:])
}
