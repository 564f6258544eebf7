package reports

import (
	"encoding/json"
	"html/template"
	"maps"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/reports/internal/prose"
	"github.com/xa-conform/xa-conform/reports/internal/shell"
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

type siteExample struct {
	spec.Example
	Anchor     string
	Spans      []codeSpan // of its command
	Invocation string     // as JSON, if it can be run in the page
	Passes     []string   // the implementations that pass it
	Others     []exampleResult
}

// exampleAnchor has a dot, which the anchor of a heading never has.
func exampleAnchor(e spec.Example) string {
	id := spec.PageID(e.ID)
	return "example." + id[strings.LastIndexByte(id, '#')+1:]
}

func (p *pageWriter) fence(line int) template.HTML {
	var examples []siteExample
	for _, e := range p.unshown[line] {
		shown := siteExample{Example: e, Anchor: exampleAnchor(e), Spans: p.highlighted(e), Invocation: p.invocationJSON(e)}
		for _, run := range p.results {
			if r := run.resultOf(e); r.Result != nil && r.Result.Detail == nil {
				shown.Passes = append(shown.Passes, r.Implementation)
			} else {
				shown.Others = append(shown.Others, r)
			}
		}
		examples = append(examples, shown)
	}
	if examples == nil {
		return ""
	}
	delete(p.unshown, line)
	return p.render(p.page.Language, "examples", examples)
}

func isXarpiteCommand(name string) bool { return slices.Contains(spec.Reader{}.Programs(), name) }

// invocationJSON returns what play.js needs to run an example, or "" if it needs a shell.
func (w *siteWriter) invocationJSON(e spec.Example) string {
	if w.Wasm == nil || len(e.Before) > 0 || e.Malformed != "" {
		return ""
	}
	invocation, ok := shell.Simplify(e.Command)
	if !ok || !isXarpiteCommand(invocation.Argv[0]) {
		return ""
	}
	encoded, _ := json.Marshal(map[string]any{"argv": invocation.Argv, "stdin": invocation.Stdin}) // strings always encode
	return string(encoded)
}

// A codeSpan is a stretch of a command. Kind is that of its tokens, or "" for plain text.
type codeSpan struct{ Kind, Text string }

// highlighted splits a command by the tokens of each Xarpite script in it.
func (w *siteWriter) highlighted(e spec.Example) (spans []codeSpan) {
	if w.Highlight == nil || e.Malformed != "" {
		return []codeSpan{{Text: e.Command}}
	}
	kinds := make([]string, len(e.Command)) // of each byte
	for _, words := range shell.Calls(e.Command) {
		if !isXarpiteCommand(words[0].Text) {
			continue
		}
		argv := make([]string, len(words))
		for i, word := range words {
			argv[i] = word.Text
		}
		w.Highlight(argv, func(kind string, arg, start, end int) {
			for _, offset := range words[arg].Offsets[start:end] {
				kinds[offset] = kind
			}
		})
	}
	start := 0
	for i, kind := range kinds {
		if i+1 == len(kinds) || kinds[i+1] != kind {
			spans = append(spans, codeSpan{kind, e.Command[start : i+1]})
			start = i + 1
		}
	}
	return spans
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
