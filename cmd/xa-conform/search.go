package main

import (
	"path"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A searchHit is a section whose text holds what `show` was asked for.
type searchHit struct {
	page      *spec.Page
	section   int    // -1 for the text above the first heading
	line      string // the first line that matches
	inHeading bool
}

// search returns the sections that hold text, in any letter case. Those with
// text in their heading come first. It looks in the reader's language, then in
// English, and then in every page.
func (m manual) search(text string) (hits []searchHit) {
	for _, language := range []string{m.language, "en", ""} {
		for _, page := range m.pages {
			if language == "" || strings.EqualFold(page.Language, language) {
				hits = append(hits, searchPage(page, strings.ToLower(text))...)
			}
		}
		if len(hits) > 0 {
			break
		}
	}
	inHeadings := slices.DeleteFunc(slices.Clone(hits), func(hit searchHit) bool { return !hit.inHeading })
	return append(inHeadings, slices.DeleteFunc(hits, func(hit searchHit) bool { return hit.inHeading })...)
}

func searchPage(page *spec.Page, lowerCaseText string) (hits []searchHit) {
	for i, line := range page.Lines() {
		if !strings.Contains(strings.ToLower(line), lowerCaseText) {
			continue
		}
		section := page.SectionAt(i + 1)
		if len(hits) == 0 || hits[len(hits)-1].section != section {
			hits = append(hits, searchHit{page, section, line, section >= 0 && page.Sections[section].Line == i+1})
		}
	}
	return hits
}

// listHits names each section as `show` takes it, above its first matching line.
func listHits(l *listing, text string, hits []searchHit) {
	const maxHits = 25
	l.add("%q is no page, id or feature. It occurs in these sections; xa-conform show SECTION prints one.", text)
	for _, hit := range hits[:min(len(hits), maxHits)] {
		name := hit.page.File
		if hit.page.Embedded {
			name = path.Base(name)
		}
		if hit.section >= 0 {
			name += "#" + hit.page.Anchors()[hit.section]
		}
		l.add("%s", name)
		l.add("    %s", around(hit.line, text))
	}
	if len(hits) > maxHits {
		l.add("... and %d more.", len(hits)-maxHits)
	}
}

// around returns the part of a long line that is near text.
func around(line, text string) string {
	const before, length = 25, 72 // characters
	characters := []rune(line)
	start, _, _ := strings.Cut(strings.ToLower(line), strings.ToLower(text))
	first := max(0, min(len([]rune(start))-before, len(characters)-length))
	part := string(characters[first:min(len(characters), first+length)])
	if first > 0 {
		part = "..." + part
	}
	if first+length < len(characters) {
		part += "..."
	}
	return part
}
