package regex

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/unicode/rangetable"
)

// This file decides whether a search gives the same answer on every official
// engine. The parser judges the pattern's syntax. The rest depends on the text,
// so the search is made again in each engine's dialect, and the answers are
// compared. A rule such as "the pattern has \s and the text has U+3000" would be
// shorter, but would also report the many searches that it does not affect.

// The limits that a portable script keeps within.
//
// Spec: regex.md#portable-patterns
const (
	portableNesting = 50
	portableRounds  = 200
	portableUnicode = "13.0.0"
)

// A dialect is one engine's reading of the points that the specification leaves
// open. It does not include that engine's bugs.
type dialect uint8

const (
	// reference has what native and jvm share. Where they differ it follows jvm,
	// except that a failed path forgets what a look-around captured.
	reference dialect = iota
	native
	jvm
	javaScript
)

// wordBoundary returns the dialect's \b.
func (d dialect) wordBoundary() assertion {
	switch d {
	case native:
		return wordBoundary(newClass(union(word, isLetterOrDigit)))
	case javaScript: // where a combining mark is not part of a word
		return func(text string, at int) bool {
			return (at > 0 && word(rune(text[at-1]))) != (at < len(text) && word(rune(text[at])))
		}
	}
	return wordBoundary(newClass(word))
}

// IsPortableOn reports whether every official engine must give the answer that
// Find gave for a text and a limit. It takes several times as long as Find.
func (r *Regexp) IsPortableOn(text string, limit int, answer []int) bool {
	if !r.Portable {
		return false
	}
	if r.flags&IgnoreCase != 0 && strings.ContainsFunc(text, hasIrregularCase) {
		return false
	}
	if r.tree.usesUnicodeData && strings.ContainsFunc(text, isRecent) {
		return false
	}
	if r.dialects == nil {
		for _, d := range []dialect{native, jvm, javaScript} {
			t, _ := parse(r.source, r.flags, d) // all dialects have the same syntax
			r.dialects = append(r.dialects, newGeneral(t))
		}
	}
	return !slices.ContainsFunc(r.dialects, func(g *general) bool {
		theirs, err := g.find(nil, text, limit, r.Charge)
		return err != nil || !slices.Equal(theirs, answer)
	})
}

// hasIrregularCase reports whether the engines disagree on the other cases of r.
// They do for a letter that is not one of a plain pair, such as İ, ſ or ς, and for
// any letter beyond U+FFFF.
func hasIrregularCase(r rune) bool {
	upper, lower := unicode.ToUpper(r), unicode.ToLower(r)
	isPlainPair := unicode.ToLower(upper) == lower && unicode.ToUpper(lower) == upper
	return upper != lower && (!isPlainPair || utf16.RuneLen(r) == 2)
}

// isRecent reports whether r is missing from the native engine's version of Unicode.
func isRecent(r rune) bool { return !unicode.Is(rangetable.Assigned(portableUnicode), r) }

// isPortableLookBehind reports whether every engine accepts n in a look-behind,
// and captures the same text in it.
func isPortableLookBehind(n *node) bool {
	least, most := n.length()
	return most < unbounded && !n.contains(loopNode) && (least == most || !n.contains(captureNode))
}
