package regex

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// An assertion tests a position in the text, and consumes nothing.
type assertion func(text string, at int) bool

func atTextEnd(text string, at int) bool { return at == len(text) }

func negate(holds assertion) assertion {
	return func(text string, at int) bool { return !holds(text, at) }
}

// lineRules say where lines start and end.
type lineRules struct {
	dialect dialect
	onlyLF  bool // the flag d
}

// isBreak reports whether a character ends a line.
func (l lineRules) isBreak(r rune) bool {
	switch r {
	case '\n':
		return true
	case '\r', '\u2028', '\u2029':
		return !l.onlyLF
	case '\u0085':
		return !l.onlyLF && l.dialect != javaScript
	}
	return false
}

// splitsCRLF reports whether an offset is inside a line break of two characters.
func (l lineRules) splitsCRLF(text string, at int) bool {
	return !l.onlyLF && at > 0 && strings.HasPrefix(text[at-1:], "\r\n")
}

// atLineStart is ^ with the flag m. No line starts at the end of the text.
func (l lineRules) atLineStart(text string, at int) bool {
	previous, _ := utf8.DecodeLastRuneInString(text[:at])
	if at > 0 && !l.isBreak(previous) {
		return false
	}
	return l.dialect == javaScript || at < len(text) && !l.splitsCRLF(text, at)
}

// atLineEnd is $ with the flag m.
func (l lineRules) atLineEnd(text string, at int) bool {
	next, _ := utf8.DecodeRuneInString(text[at:])
	if at < len(text) && !l.isBreak(next) {
		return false
	}
	return l.dialect == javaScript || l.dialect == native || !l.splitsCRLF(text, at)
}

// atLastLineEnd is \Z, and $ without the flag m: the end of the text, or just
// before a line break that ends it.
func (l lineRules) atLastLineEnd(text string, at int) bool {
	switch text[at:] {
	case "":
		return true
	case "\n", "\r\n", "\r", "\u0085", "\u2028", "\u2029":
		return l.atLineEnd(text, at)
	}
	return false
}

// wordBoundary returns \b, given the characters that make up words.
func wordBoundary(letters *class) assertion {
	return func(text string, at int) bool {
		left := at > 0 && isInWord(letters, text, before(text, at))
		right := at < len(text) && isInWord(letters, text, at)
		return left != right
	}
}

// isInWord reports whether the character at an offset is one of letters, or a
// combining mark on a letter or a digit.
func isInWord(letters *class, text string, at int) bool {
	if text[at] < utf8.RuneSelf {
		return letters.ascii[text[at]]
	}
	if r, _ := utf8.DecodeRuneInString(text[at:]); !isMark(r) {
		return letters.has(r)
	}
	base, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(text[:at], isMark))
	return isLetterOrDigit(base)
}

func isMark(r rune) bool { return unicode.Is(unicode.Mn, r) }

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
