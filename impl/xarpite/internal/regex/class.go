package regex

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// A charSet reports whether it has a character.
type charSet func(rune) bool

func anyChar(rune) bool { return true }

func between(low, high rune) charSet {
	return func(r rune) bool { return low <= r && r <= high }
}

// ranges makes a set from pairs of a first and a last character, such as "azAZ".
func ranges(pairs string) charSet {
	bounds := []rune(pairs)
	return func(r rune) bool {
		for i := 0; i < len(bounds); i += 2 {
			if bounds[i] <= r && r <= bounds[i+1] {
				return true
			}
		}
		return false
	}
}

func not(set charSet) charSet {
	return func(r rune) bool { return !set(r) }
}

func union(sets ...charSet) charSet {
	return func(r rune) bool {
		return slices.ContainsFunc(sets, func(set charSet) bool { return set(r) })
	}
}

func intersection(sets ...charSet) charSet {
	return func(r rune) bool {
		return !slices.ContainsFunc(sets, func(set charSet) bool { return !set(r) })
	}
}

// fold returns one character for all the cases of a letter, as Java and Kotlin do.
func fold(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }

// inAnyCase adds the characters whose upper or lower case is in a set.
func inAnyCase(set charSet) charSet {
	return func(r rune) bool { return set(r) || set(unicode.ToUpper(r)) || set(fold(r)) }
}

// inAnySimpleFold is inAnyCase by Unicode's simple case folding, as in JavaScript.
func inAnySimpleFold(set charSet) charSet {
	return func(r rune) bool {
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			if set(other) {
				return true
			}
		}
		return set(r)
	}
}

// A byteSet is indexed by a byte of the text.
type byteSet [256]bool

// A class is a charSet with its answers for ASCII in a table.
type class struct {
	has   charSet
	ascii byteSet // false for the bytes of longer characters
}

func newClass(set charSet) *class {
	c := &class{has: set}
	for r := range rune(utf8.RuneSelf) {
		c.ascii[r] = set(r)
	}
	return c
}

// sizeAt returns the size of the character at an offset, or 0 if it is not in the class.
func (c *class) sizeAt(text string, at int) int {
	switch {
	case at == len(text):
		return 0
	case c.ascii[text[at]]:
		return 1
	case text[at] < utf8.RuneSelf:
		return 0
	}
	r, size := wtf8.Decode(text[at:])
	if !c.has(r) {
		return 0
	}
	return size
}

// span counts the characters of the class from an offset on, up to a limit,
// and returns where they end.
func (c *class) span(text string, at, limit int) (count, end int) {
	for ; count < limit && at < len(text); count++ {
		size := 1
		if !c.ascii[text[at]] {
			size = c.sizeAt(text, at)
		}
		if size == 0 {
			break
		}
		at += size
	}
	return count, at
}
