package main

import (
	"errors"
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/spec"
)

// A manual is a set of pages in which to look up passages.
type manual struct {
	pages    []*spec.Page
	language string // the user's language, which is preferred if a page has translations
}

// A passage is a range of lines in a page. Lines count from 1, and last is included.
type passage struct {
	page        *spec.Page
	first, last int
}

// A location is PAGE, PAGE#ANCHOR or PAGE:LINE.
type location struct {
	page, anchor string
	line         int
	hasLine      bool
}

var pageAndLine = regexp.MustCompile(`^(.+):(\d+)$`)

func parseLocation(text string) location {
	if match := pageAndLine.FindStringSubmatch(text); match != nil {
		// On overflow Atoi returns the largest int, which is past the end of any page.
		line, _ := strconv.Atoi(match[2])
		return location{page: match[1], line: line, hasLine: true}
	}
	page, anchor, _ := strings.Cut(text, "#")
	return location{page: page, anchor: anchor}
}

// find returns the passages that text refers to. It tries text as an example id, then
// as a location, and then as a feature. It returns no passage if text is none of these.
func (m manual) find(text string) ([]passage, error) {
	for _, page := range m.pages {
		if i := slices.IndexFunc(page.Examples, func(e spec.Example) bool { return e.ID == text }); i >= 0 {
			return []passage{sectionPassage(page, page.SectionAt(page.Examples[i].Line))}, nil
		}
	}
	if loc := parseLocation(text); len(m.translations(loc.page)) > 0 {
		p, err := m.passageAt(loc)
		return []passage{p}, err
	}
	var passages []passage
	for _, section := range sectionsOfFeature(text) {
		if p, err := m.passageAt(parseLocation(section)); err == nil && p.page.Embedded {
			passages = append(passages, p)
		}
	}
	return passages, nil
}

// translations returns the pages whose path ends in name. The file extension is
// optional. A page in the user's language comes first.
func (m manual) translations(name string) (translations []*spec.Page) {
	// The leading "/" makes only whole path elements match.
	suffix := "/" + strings.TrimPrefix(path.Clean(name), "/")
	for _, page := range m.pages {
		file := "/" + page.File
		withoutExtension := strings.TrimSuffix(file, path.Ext(file))
		if strings.HasSuffix(file, suffix) || strings.HasSuffix(withoutExtension, suffix) {
			translations = append(translations, page)
		}
	}
	isPreferred := func(page *spec.Page) bool { return strings.EqualFold(page.Language, m.language) }
	if i := slices.IndexFunc(translations, isPreferred); i > 0 {
		translations[0], translations[i] = translations[i], translations[0]
	}
	return translations
}

// passageAt returns the page or the section at loc.
func (m manual) passageAt(loc location) (passage, error) {
	translations := m.translations(loc.page)
	if len(translations) == 0 {
		return passage{}, errors.New("there is no such page")
	}
	page := translations[0]
	switch length := len(page.Lines()); {
	case loc.hasLine && (loc.line < 1 || loc.line > length):
		return passage{}, fmt.Errorf("%s has %d lines", page.File, length)
	case loc.hasLine:
		return sectionPassage(page, page.SectionAt(loc.line)), nil
	case loc.anchor == "":
		return passage{page: page, first: 1, last: length}, nil
	}
	// The anchor may come from a heading in another language.
	for _, translation := range translations {
		index := slices.Index(translation.Anchors(), loc.anchor)
		if index < 0 {
			continue
		}
		// With equal section counts, assume that index is the same section in the user's language.
		if len(translation.Sections) == len(page.Sections) {
			return sectionPassage(page, index), nil
		}
		return sectionPassage(translation, index), nil
	}
	return passage{}, fmt.Errorf("%s has no section or example #%s; its sections are %s", page.File, loc.anchor, strings.Join(page.Anchors(), ", "))
}

// sectionPassage returns page.Sections[index] with its subsections. Index -1 means the
// text above the first heading.
func sectionPassage(page *spec.Page, index int) passage {
	p := passage{page: page, first: 1, last: len(page.Lines())}
	depth := math.MaxInt // For index -1, any heading ends the passage.
	if index >= 0 {
		p.first = page.Sections[index].Line
		depth = len(page.Sections[index].Path)
	}
	for _, next := range page.Sections[index+1:] {
		if len(next.Path) <= depth {
			p.last = next.Line - 1
			break
		}
	}
	return p
}

// sectionsOfFeature returns the sections that define the feature name. There may be
// several: for example, "-" is both a unary and a binary operator. The "::" before
// the name of a method is optional.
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
