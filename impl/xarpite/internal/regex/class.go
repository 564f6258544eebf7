package regex

import (
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2/syntax"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// A class is a set of characters, with the answers for ASCII at hand.
type class struct {
	has   func(rune) bool
	ascii byteSet // false for the bytes of longer characters
}

// newClass returns the characters that a node matches or repeats.
func newClass(n *syntax.RegexNode) *class {
	c := new(class)
	switch {
	case n.IsOneFamily():
		c.has = func(r rune) bool { return r == n.Ch }
	case n.IsNotoneFamily():
		c.has = func(r rune) bool { return r != n.Ch }
	default:
		c.has = n.Set.Contains
	}
	for r := range rune(utf8.RuneSelf) {
		c.ascii[r] = c.has(r)
	}
	return c
}

// sizeAt returns the size of the character at an offset, or 0 if it is not of the class.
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

// span passes up to most characters of the class.
func (c *class) span(text string, at, most int) (count, end int) {
	for ; count < most && at < len(text); count++ {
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
