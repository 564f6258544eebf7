package spec

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Lines returns the lines of the page in UTF-8, without line ends. The lines of
// its front matter are empty.
func (p *Page) Lines() []string {
	if p.text == nil {
		return nil
	}
	return slices.Clone(withoutFrontMatter(p.text.lines))
}

// Anchors returns the URL fragment of each of the Sections, as GitHub makes it.
func (p *Page) Anchors() []string {
	anchors, taken := make([]string, len(p.Sections)), map[string]int{}
	for i, section := range p.Sections {
		base := strings.Map(inAnchor, section.title())
		anchor := base
		for taken[anchor] > 0 {
			anchor = fmt.Sprintf("%s-%d", base, taken[base])
			taken[base]++
		}
		anchors[i] = anchor
		taken[anchor]++
	}
	return anchors
}

// inAnchor returns what a character of a heading becomes in an anchor, or -1 to drop it.
func inAnchor(r rune) rune {
	switch {
	case r == ' ':
		return '-'
	case r == '-' || r == '_' || unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark):
		return unicode.ToLower(r)
	}
	return -1
}

// SectionAt returns the index of the section that a line is in, or -1.
func (p *Page) SectionAt(line int) int {
	after, _ := slices.BinarySearchFunc(p.Sections, line+1, func(s Section, line int) int { return s.Line - line })
	return after - 1
}

// guide lists the embedded pages in the order in which to implement them.
const guide = `number boolean comparison statement grammar
	array string object function variable stream jump
	method override stream-functions text math format regex blob json csv encoding builtins
	cli io module process coroutine api-version programs
	tour cookbook glossary portability index`

// GuideRank returns the place of an embedded page, such as "en/array.md", in the
// order in which to implement them. It is -1 for any other file.
func GuideRank(file string) int {
	language, name, _ := strings.Cut(file, "/")
	if language != "en" && language != "ja" {
		return -1
	}
	return slices.Index(strings.Fields(guide), strings.TrimSuffix(name, ".md"))
}
