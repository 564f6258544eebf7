package spec

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A sectionKey is what a section has in common with its translation.
type sectionKey struct {
	Section
	firstCommand string   // of its own examples; "" if it has none
	names        []string // the ASCII words of its heading, which are often names from the language
}

func sectionKeys(page *Page) []sectionKey {
	keys := make([]sectionKey, len(page.Sections))
	for i, section := range page.Sections {
		isSeparator := func(r rune) bool { return r > unicode.MaxASCII || r == ' ' || r == ':' }
		keys[i] = sectionKey{Section: section, names: strings.FieldsFunc(section.title(), isSeparator)}
	}
	for _, e := range slices.Backward(page.Examples) {
		if i := page.SectionAt(e.Line); i >= 0 {
			keys[i].firstCommand = e.Command
		}
	}
	return keys
}

// compareSections notes the sections that only one of two pages has. Headings are
// translated, so it pairs sections by their examples, their depth and the names in
// their headings. Among sections that have none of these to tell them apart, it
// takes the last ones to be the new ones.
func (p *Parity) compareSections(a, b *Page) {
	keysA, keysB := sectionKeys(a), sectionKeys(b)
	if slices.EqualFunc(keysA, keysB, func(x, y sectionKey) bool { return len(x.Path) == len(y.Path) && x.Examples == y.Examples }) {
		return
	}
	// align leaves unpaired the earliest of equal items, so it gets the lists backward.
	slices.Reverse(keysA)
	slices.Reverse(keysB)
	isSame := func(x, y *sectionKey) bool { return x.firstCommand != "" && x.firstCommand == y.firstCommand }
	placeA, placeB := place(a.File, 1), place(b.File, 1)
	for _, pair := range slices.Backward(align(keysA, keysB, isSame, sectionLikeness)) {
		if pair.a != nil {
			placeA = place(a.File, pair.a.Line)
		}
		if pair.b != nil {
			placeB = place(b.File, pair.b.Line)
		}
		const message = "the section %q is missing in %s"
		if pair.b == nil {
			p.Notes = append(p.Notes, Finding{placeA, placeB, fmt.Sprintf(message, pair.a.title(), b.Language)})
		} else if pair.a == nil {
			p.Notes = append(p.Notes, Finding{placeB, placeA, fmt.Sprintf(message, pair.b.title(), a.Language)})
		}
	}
}

func sectionLikeness(a, b *sectionKey) int {
	score := anyMatch
	if a.firstCommand != "" && a.firstCommand == b.firstCommand {
		score += strongMatch
	}
	for _, isAlike := range []bool{
		len(a.Path) == len(b.Path),
		a.Prose == b.Prose,
		slices.ContainsFunc(a.names, func(name string) bool { return slices.Contains(b.names, name) }),
	} {
		if isAlike {
			score += weakMatch
		}
	}
	return score
}
