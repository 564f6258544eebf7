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

const showHelp = `Usage: xa-conform show [flags] PAGE|ID|FILE:LINE|FEATURE [PATH...]

Prints a part of the specification, or of the pages in PATH, as Markdown.

  xa-conform show                 the list of pages
  xa-conform show array           a page
  xa-conform show array#literals  a section
  xa-conform show ja/array.md:40  the section around a line, or around an id
  xa-conform show CHUNK           the section of a builtin, method or operator
  xa-conform show -- -            one that starts with a dash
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
		passages, err := library{pages, cmp.Or(*language, c.language())}.find(topic)
		if err != nil {
			return 0, err
		}
		var l listing
		for _, p := range passages {
			p.addTo(&l)
		}
		return c.print(&l, false)
	}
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

// sectionPassage returns a section with those below it, or for -1 the text above the first.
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
		line, _ := strconv.Atoi(place[2]) // one that overflows is past the end
		return topic{page: place[1], line: line, hasLine: true}
	}
	page, anchor, _ := strings.Cut(text, "#")
	return topic{page: page, anchor: anchor}
}

// A library is pages to look things up in, with the reader's language.
type library struct {
	pages    []*spec.Page
	language string
}

func (l library) find(text string) ([]passage, error) {
	for _, page := range l.pages {
		if i := slices.IndexFunc(page.Examples, func(e spec.Example) bool { return e.ID == text }); i >= 0 {
			return []passage{sectionPassage(page, page.SectionAt(page.Examples[i].Line))}, nil
		}
	}
	if t := parseTopic(text); len(l.versions(t.page)) > 0 {
		p, err := l.passage(t)
		return []passage{p}, err
	}
	var passages []passage
	for _, section := range sectionsOfFeature(text) {
		if p, err := l.passage(parseTopic(section)); err == nil && p.page.Embedded {
			passages = append(passages, p)
		}
	}
	if len(passages) == 0 {
		return nil, fmt.Errorf("%q is no page, id or feature; xa-conform show lists the pages, and xa-conform show builtins the builtins", text)
	}
	return passages, nil
}

// versions returns the translations of the page that name means, the preferred one first.
func (l library) versions(name string) (versions []*spec.Page) {
	for _, page := range l.pages {
		file, wanted := "/"+page.File, "/"+strings.TrimPrefix(path.Clean(name), "/")
		if strings.HasSuffix(file, wanted) || strings.HasSuffix(strings.TrimSuffix(file, path.Ext(file)), wanted) {
			versions = append(versions, page)
		}
	}
	if i := slices.IndexFunc(versions, func(page *spec.Page) bool { return strings.EqualFold(page.Language, l.language) }); i > 0 {
		versions[0], versions[i] = versions[i], versions[0]
	}
	return versions
}

func (l library) passage(t topic) (passage, error) {
	versions := l.versions(t.page)
	if len(versions) == 0 {
		return passage{}, errors.New("there is no such page")
	}
	page := versions[0]
	switch length := len(page.Lines()); {
	case t.hasLine && (t.line < 1 || t.line > length):
		return passage{}, fmt.Errorf("%s has %d lines", page.File, length)
	case t.hasLine:
		return sectionPassage(page, page.SectionAt(t.line)), nil
	case t.anchor == "":
		return passage{page, 1, length}, nil
	}
	for _, version := range versions {
		switch index := slices.Index(version.Anchors(), t.anchor); {
		case index < 0:
		case len(version.Sections) == len(page.Sections):
			return sectionPassage(page, index), nil
		default:
			return sectionPassage(version, index), nil
		}
	}
	return passage{}, fmt.Errorf("%s has no section or example #%s; its sections are %s", page.File, t.anchor, strings.Join(page.Anchors(), ", "))
}

// sectionsOfFeature may return several, since one sign may spell several operators.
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
