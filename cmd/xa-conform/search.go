package main

import (
	"path"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A searchHit is a section that contains the text being searched for.
type searchHit struct {
	page      *spec.Page
	section   int    // an index into page.Sections, or -1 for the text above the first heading
	line      string // the first line that matches
	inHeading bool   // line is the heading of the section
}

// search returns the sections that contain text, ignoring case. Sections with text in
// their heading come first. It searches the pages in the user's language. If there is
// no hit, it tries the English pages, and then all pages.
func (m manual) search(text string) (hits []searchHit) {
	const anyLanguage = ""
	for _, language := range []string{m.language, "en", anyLanguage} {
		for _, page := range m.pages {
			if language == anyLanguage || strings.EqualFold(page.Language, language) {
				hits = append(hits, searchPage(page, strings.ToLower(text))...)
			}
		}
		if len(hits) > 0 {
			break
		}
	}
	var inHeadings, inBodies []searchHit
	for _, hit := range hits {
		if hit.inHeading {
			inHeadings = append(inHeadings, hit)
		} else {
			inBodies = append(inBodies, hit)
		}
	}
	return append(inHeadings, inBodies...)
}

// searchPage returns one hit for each section of page that contains lowerCaseText.
func searchPage(page *spec.Page, lowerCaseText string) (hits []searchHit) {
	for i, line := range page.Lines() {
		if !strings.Contains(strings.ToLower(line), lowerCaseText) {
			continue
		}
		lineNumber := i + 1
		section := page.SectionAt(lineNumber)
		if len(hits) == 0 || hits[len(hits)-1].section != section {
			inHeading := section >= 0 && page.Sections[section].Line == lineNumber
			hits = append(hits, searchHit{page: page, section: section, line: line, inHeading: inHeading})
		}
	}
	return hits
}

// listHits adds two lines for each hit: the argument for show that prints its
// section, and the line that matches.
func listHits(out *lineBuffer, text string, hits []searchHit) {
	const maxHits = 25
	out.add("%q is not a page, an id or a feature. It occurs in these sections. To print one, run xa-conform show SECTION.", text)
	for _, hit := range hits[:min(len(hits), maxHits)] {
		name := hit.page.File
		if hit.page.Embedded {
			name = path.Base(name)
		}
		if hit.section >= 0 {
			name += "#" + hit.page.Anchors()[hit.section]
		}
		out.add("%s", name)
		out.add("    %s", excerpt(hit.line, text))
	}
	if len(hits) > maxHits {
		out.add("... and %d more.", len(hits)-maxHits)
	}
}

// excerpt shortens a long line to the part around text.
func excerpt(line, text string) string {
	const (
		maxLength = 72 // characters in the excerpt
		context   = 25 // characters to show before text
	)
	characters := []rune(line)
	beforeText, _, _ := strings.Cut(strings.ToLower(line), strings.ToLower(text))
	start := len([]rune(beforeText)) - context
	start = min(start, len(characters)-maxLength) // Near the end of the line, show more context.
	start = max(start, 0)
	end := min(start+maxLength, len(characters))

	part := string(characters[start:end])
	if start > 0 {
		part = "..." + part
	}
	if end < len(characters) {
		part += "..."
	}
	return part
}
