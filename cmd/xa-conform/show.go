package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/spec"
)

const showHelp = `Usage: xa-conform show [flags] PAGE|ID|FILE:LINE|FEATURE|WORD [PATH...]

Prints a part of the specification, or of the pages in PATH, as Markdown.

  xa-conform show                 the list of pages
  xa-conform show array           a page
  xa-conform show array#literals  a section
  xa-conform show ja/array.md:40  the section around a line, or around an id
  xa-conform show CHUNK           the section of a builtin, method or operator
  xa-conform show -A              the section of an option of xa
  xa-conform show surrogate       the sections that hold any other text
`

func setupShow(c cli, flags *pflag.FlagSet) action {
	language := flags.String("lang", "", "prefer the language `TAG` (default: the locale's)")
	reader := readerFlags(flags)
	return func(args []string) (int, error) {
		topic, paths := "index", []string(nil)
		if len(args) > 0 {
			topic, paths = args[0], args[1:]
		}
		if file := parseTopic(topic).page; len(paths) == 0 && path.Ext(file) != "" && isFile(file) {
			paths = []string{file}
		}
		pages, err := readPages(reader, paths)
		if err != nil {
			return 0, err
		}
		if *language != "" {
			if _, err := inLanguages(pages, []string{*language}); err != nil {
				return 0, err
			}
		}
		m, topic := manual{pages, cmp.Or(*language, c.language())}, strings.TrimSpace(topic)
		passages, err := m.find(topic)
		if err != nil {
			return 0, err
		}
		var l listing
		if len(passages) == 0 {
			switch hits := m.search(topic); len(hits) {
			case 0:
				return 0, fmt.Errorf("%q is no page, id or feature, and no page holds that text; xa-conform show lists the pages", topic)
			case 1:
				passages = []passage{sectionPassage(hits[0].page, hits[0].section)}
			default:
				listHits(&l, topic, hits)
			}
		}
		for _, p := range passages {
			p.addTo(&l)
		}
		return c.print(&l, false)
	}
}

// protectTopic keeps a feature such as -A or -> from being parsed as a flag, by
// putting a space before it. -h and --help stay flags, and -- stays their end.
func protectTopic(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		isOwnFlag := arg == "-h" || arg == "--help" || arg == "--" && i < len(args)-1
		if strings.HasPrefix(arg, "-") && !isOwnFlag && len(sectionsOfFeature(arg)) > 0 {
			args[i] = " " + arg
		}
	}
	return args
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// A passage is the lines of a page from first to last, counted from 1.
type passage struct {
	page        *spec.Page
	first, last int
}

func (p passage) addTo(l *listing) {
	l.add("<!-- %s:%d -->", p.page.File, p.first)
	for _, line := range p.page.Lines()[p.first-1 : p.last] {
		l.add("%s", strings.ReplaceAll(line, "\t", "    "))
	}
}

// sectionPassage returns a section with its subsections. Index -1 means the text above the first heading.
func sectionPassage(page *spec.Page, index int) passage {
	p, depth := passage{page, 1, len(page.Lines())}, len(page.Lines())
	if index >= 0 {
		p.first, depth = page.Sections[index].Line, len(page.Sections[index].Path)
	}
	for _, next := range page.Sections[index+1:] {
		if len(next.Path) <= depth {
			p.last = next.Line - 1
			break
		}
	}
	return p
}

// A topic is PAGE, PAGE#ANCHOR or PAGE:LINE.
type topic struct {
	page, anchor string
	line         int
	hasLine      bool
}

func parseTopic(text string) topic {
	if place := regexp.MustCompile(`^(.+):(\d+)$`).FindStringSubmatch(text); place != nil {
		line, _ := strconv.Atoi(place[2]) // an overflow gives the largest int, which is past the end of any page
		return topic{page: place[1], line: line, hasLine: true}
	}
	page, anchor, _ := strings.Cut(text, "#")
	return topic{page: page, anchor: anchor}
}

// A manual is the pages that `show` looks in, with the reader's language.
type manual struct {
	pages    []*spec.Page
	language string
}

// find returns the passages that text names as an id, a topic or a feature. There may be none.
func (m manual) find(text string) ([]passage, error) {
	for _, page := range m.pages {
		if i := slices.IndexFunc(page.Examples, func(e spec.Example) bool { return e.ID == text }); i >= 0 {
			return []passage{sectionPassage(page, page.SectionAt(page.Examples[i].Line))}, nil
		}
	}
	if t := parseTopic(text); len(m.translations(t.page)) > 0 {
		p, err := m.passage(t)
		return []passage{p}, err
	}
	var passages []passage
	for _, section := range sectionsOfFeature(text) {
		if p, err := m.passage(parseTopic(section)); err == nil && p.page.Embedded {
			passages = append(passages, p)
		}
	}
	return passages, nil
}

// translations returns the page with the given name in each language, the reader's language first.
func (m manual) translations(name string) (translations []*spec.Page) {
	for _, page := range m.pages {
		file, wanted := "/"+page.File, "/"+strings.TrimPrefix(path.Clean(name), "/")
		if strings.HasSuffix(file, wanted) || strings.HasSuffix(strings.TrimSuffix(file, path.Ext(file)), wanted) {
			translations = append(translations, page)
		}
	}
	if i := slices.IndexFunc(translations, func(page *spec.Page) bool { return strings.EqualFold(page.Language, m.language) }); i > 0 {
		translations[0], translations[i] = translations[i], translations[0]
	}
	return translations
}

func (m manual) passage(t topic) (passage, error) {
	translations := m.translations(t.page)
	if len(translations) == 0 {
		return passage{}, errors.New("there is no such page")
	}
	page := translations[0]
	switch length := len(page.Lines()); {
	case t.hasLine && (t.line < 1 || t.line > length):
		return passage{}, fmt.Errorf("%s has %d lines", page.File, length)
	case t.hasLine:
		return sectionPassage(page, page.SectionAt(t.line)), nil
	case t.anchor == "":
		return passage{page, 1, length}, nil
	}
	// The anchor may be that of a heading in another language.
	for _, translation := range translations {
		switch index := slices.Index(translation.Anchors(), t.anchor); {
		case index < 0:
		case len(translation.Sections) == len(page.Sections):
			return sectionPassage(page, index), nil
		default:
			return sectionPassage(translation, index), nil
		}
	}
	return passage{}, fmt.Errorf("%s has no section or example #%s; its sections are %s", page.File, t.anchor, strings.Join(page.Anchors(), ", "))
}

// sectionsOfFeature returns the sections that define a feature. One sign may spell several operators.
func sectionsOfFeature(name string) (sections []string) {
	features := append(xarpite.Features(), xarpite.Constructs()...)
	for _, spelling := range []string{name, "::" + name} {
		for _, f := range features {
			if (f.Name == spelling || f.Spelling == spelling) && !slices.Contains(sections, f.Section) {
				sections = append(sections, f.Section)
			}
		}
	}
	return sections
}
