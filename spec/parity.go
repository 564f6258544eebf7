package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// A Parity is the comparison of a manual's translations.
type Parity struct {
	Identical  int       // pairs with the same command and output
	Translated []Finding // pairs whose commands differ while their output does not
	Drift      []Finding
	Unpaired   []string // pages with examples that are in no language
}

// A Finding concerns a place in each of two languages. Where an example or a
// page is missing, its place is where it would be.
type Finding struct {
	A, B    string // as file:line
	Message string
}

// Compare pairs the pages of each language with those of English, or of the
// first language if there is no English.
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
			switch a, b := byName[name][base], byName[name][tag]; {
			case a == b:
			case a == nil:
				parity.missingPage(b, base)
			case b == nil:
				parity.missingPage(a, tag)
			default:
				parity.comparePages(a, b)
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

func (p *Parity) comparePages(a, b *Page) {
	lineA, lineB := 1, 1
	for _, pair := range align(a.Examples, b.Examples) {
		x, y := pair[0], pair[1]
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

func haveSameOptions(a, b *Example) bool {
	sameStatus := a.Status == b.Status || a.Status != nil && b.Status != nil && *a.Status == *b.Status
	return sameStatus && a.Pattern == b.Pattern && a.Timeout == b.Timeout && a.OneShell == b.OneShell && (a.Skip == "") == (b.Skip == "")
}

// align pairs two lists in order so that the most alike examples meet; one side
// of a pair is nil where it has none. An inserted example so shifts nothing.
func align(a, b []Example) (pairs [][2]*Example) {
	for len(a) > 0 && len(b) > 0 && a[0].Command == b[0].Command && a[0].Expected == b[0].Expected {
		pairs, a, b = append(pairs, [2]*Example{&a[0], &b[0]}), a[1:], b[1:]
	}
	const (
		onlyA = iota
		onlyB
		both
	)
	// steps[i][j] starts the best alignment of a[i:] and b[j:].
	steps := make([][]byte, len(a))
	below, row := make([]int, len(b)+1), make([]int, len(b)+1)
	for i := len(a) - 1; i >= 0; i-- {
		steps[i] = make([]byte, len(b))
		for j := len(b) - 1; j >= 0; j-- {
			scores := [...]int{onlyA: below[j], onlyB: row[j+1], both: below[j+1] + likeness(&a[i], &b[j])}
			row[j] = slices.Max(scores[:])
			steps[i][j] = byte(slices.Index(scores[:], row[j]))
		}
		below, row = row, below
	}
	for i, j := 0, 0; i < len(a) || j < len(b); {
		var pair [2]*Example
		takeA := j == len(b) || i < len(a) && steps[i][j] != onlyB
		takeB := i == len(a) || j < len(b) && steps[i][j] != onlyA
		if takeA {
			pair[0], i = &a[i], i+1
		}
		if takeB {
			pair[1], j = &b[j], j+1
		}
		pairs = append(pairs, pair)
	}
	return pairs
}

// likeness is weighted so that no run of poor pairs outweighs a good one.
func likeness(a, b *Example) int {
	score := 1
	if a.Command == b.Command {
		score += 1 << 16
	}
	if a.Expected == b.Expected {
		score += 1 << 8
	}
	return score
}
