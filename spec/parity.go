package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Parity is the comparison of a manual's translations.
type Parity struct {
	Identical  int       // pairs with the same command and output
	Translated []Finding // pairs whose commands differ while their output does not
	Drift      []Finding // a page or an example is missing, malformed, or differs in output or options
	Notes      []Finding // sections that only one language has, which are not drift
	Unpaired   []string  // pages with examples that are in no language
}

// A Finding concerns a place in each of two languages. If something is missing in
// one of them, A is where it is and B is where it would be.
type Finding struct {
	A, B    string // as file:line; B is empty for a malformed fence
	Message string
}

// Compare pairs the examples of each language with those of English, or with those
// of the first language if there is no English. It runs nothing.
func Compare(pages []*Page) (*Parity, error) {
	parity := &Parity{}
	byName := map[string]map[string]*Page{}
	var languages []string
	for _, page := range pages {
		before, tag, after := splitLanguage(page.File)
		name := before + after
		if tag == "" {
			if len(page.Examples) > 0 {
				parity.Unpaired = append(parity.Unpaired, page.File)
			}
			continue
		}
		if byName[name] == nil {
			byName[name] = map[string]*Page{}
		}
		byName[name][tag] = page
		if !slices.Contains(languages, tag) {
			languages = append(languages, tag)
		}
	}
	if len(languages) < 2 {
		return nil, errors.New("there are no translations to compare; they are found in folders such as en/ and ja/, or by names such as x.en.md and x.ja.md")
	}
	base := languages[max(0, slices.Index(languages, "en"))]
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		for _, tag := range languages {
			parity.listMalformed(byName[name][tag])
			switch a, b := byName[name][base], byName[name][tag]; {
			case a == b:
			case a == nil:
				parity.missingPage(b, base)
			case b == nil:
				parity.missingPage(a, tag)
			default:
				parity.compareExamples(a, b)
				parity.compareSections(a, b)
			}
		}
	}
	return parity, nil
}

func (p *Parity) missingPage(page *Page, language string) {
	before, _, after := splitLanguage(page.File)
	p.Drift = append(p.Drift, Finding{place(page.File, 1), place(before+language+after, 1), "the page is missing in " + language})
}

func place(file string, line int) string { return fmt.Sprintf("%s:%d", file, line) }

// listMalformed counts each malformed fence of a page as drift. page may be nil.
func (p *Parity) listMalformed(page *Page) {
	if page == nil {
		return
	}
	for _, e := range page.Examples {
		if e.Malformed != "" {
			p.Drift = append(p.Drift, Finding{A: place(page.File, e.Line), Message: e.Malformed})
		}
	}
}

func (p *Parity) compareExamples(a, b *Page) {
	isSame := func(x, y *Example) bool { return x.Command == y.Command && x.Expected == y.Expected }
	lineA, lineB := 1, 1
	for _, pair := range withoutMalformed(align(a.Examples, b.Examples, isSame, exampleLikeness)) {
		x, y := pair.a, pair.b
		if x != nil {
			lineA = x.Line
		}
		if y != nil {
			lineB = y.Line
		}
		finding, list := Finding{A: place(a.File, lineA), B: place(b.File, lineB)}, &p.Drift
		switch {
		case x == nil:
			finding.A, finding.B, finding.Message = finding.B, finding.A, "the example is missing in "+a.Language
		case y == nil:
			finding.Message = "the example is missing in " + b.Language
		case x.Expected != y.Expected && Normalize(x.Expected) != Normalize(y.Expected):
			finding.Message = "the expected output differs"
		case !haveSameOptions(x, y):
			finding.Message = "the options differ"
		case x.Command != y.Command:
			finding.Message, list = "translated", &p.Translated
		default:
			p.Identical++
			continue
		}
		*list = append(*list, finding)
	}
}

// withoutMalformed removes the pairs with a malformed example. That example stands
// for a whole fence, so the rest of the fence that it is paired with goes too, and is
// not reported as missing.
func withoutMalformed(pairs []pair[Example]) []pair[Example] {
	isMalformed := func(e *Example) bool { return e != nil && e.Malformed != "" }
	excusedA, excusedB := map[int]bool{}, map[int]bool{} // by Fence
	for _, p := range pairs {
		if p.a != nil && p.b != nil && (isMalformed(p.a) || isMalformed(p.b)) {
			excusedA[p.a.Fence], excusedB[p.b.Fence] = true, true
		}
	}
	return slices.DeleteFunc(pairs, func(p pair[Example]) bool {
		return isMalformed(p.a) || isMalformed(p.b) || p.b == nil && excusedA[p.a.Fence] || p.a == nil && excusedB[p.b.Fence]
	})
}

func haveSameOptions(a, b *Example) bool {
	sameStatus := a.Status == b.Status || a.Status != nil && b.Status != nil && *a.Status == *b.Status
	return sameStatus && a.Pattern == b.Pattern && a.Timeout == b.Timeout && a.OneShell == b.OneShell && (a.Skip == "") == (b.Skip == "")
}

func exampleLikeness(a, b *Example) int {
	score := anyMatch
	if a.Command == b.Command {
		score += strongMatch
	}
	if a.Malformed != "" || b.Malformed != "" {
		// The Command of a malformed example is its whole fence.
		if strings.Contains(a.Command, b.Command) || strings.Contains(b.Command, a.Command) {
			score += weakMatch
		}
	} else if a.Expected == b.Expected {
		score += weakMatch
	}
	return score
}
