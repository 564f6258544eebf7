package regex

import (
	"strings"
	"unicode/utf8"
)

// A scanner finds the offsets at which a match could start, so that an engine
// need not try every one. The zero scanner skips nothing.
type scanner struct {
	anchored   bool     // a match starts at offset 0
	prefix     string   // a match starts with this
	firstBytes *byteSet // a match starts with one of these
	leadingRun *class   // the pattern starts with any number of these
}

func newScanner(root *node) (s scanner) {
	first := root
	for (first.kind == captureNode || first.kind == sequenceNode) && len(first.children) > 0 {
		first = first.children[0]
	}
	switch {
	case first.kind == textStartNode:
		return scanner{anchored: true}
	case first.kind == literalNode:
		return scanner{prefix: first.text}
	case first.kind == runNode && first.max == unbounded && !root.contains(backReferenceNode):
		s.leadingRun = first.class
	}
	var firstBytes byteSet
	if canBeEmpty := firstBytes.addFirst(root); !canBeEmpty {
		s.firstBytes = &firstBytes
	}
	return s
}

// next returns the first offset from at on where a match could start, or -1.
func (s *scanner) next(text string, at int) int {
	switch {
	case at > len(text), s.anchored && at > 0:
		return -1
	case s.firstBytes != nil:
		for ; at < len(text); at++ {
			if s.firstBytes[text[at]] {
				return at
			}
		}
		return -1
	case s.prefix != "":
		skipped := strings.Index(text[at:], s.prefix)
		if skipped < 0 {
			return -1
		}
		return at + skipped
	}
	return at
}

// afterFailure is next, when there was no match at an offset.
//
// If a pattern such as .*x fails, it has tried the x at every offset that the
// run reaches. Starting again inside the run would make the search quadratic.
func (s *scanner) afterFailure(text string, at int) int {
	if s.leadingRun != nil {
		_, at = s.leadingRun.span(text, at, unbounded)
	}
	return s.next(text, after(text, at))
}

// addFirst adds the bytes that a match of n could start with, and reports
// whether the match could be empty.
func (s *byteSet) addFirst(n *node) (canBeEmpty bool) {
	switch n.kind {
	case literalNode:
		s[n.text[0]] = true
		return false
	case classNode, runNode:
		s.addClass(n.class)
		return n.kind == runNode && n.min == 0
	case backReferenceNode:
		s.addClass(newClass(anyChar))
	case loopNode:
		return s.addFirst(n.children[0]) || n.min == 0
	case choiceNode:
		for _, branch := range n.children {
			canBeEmpty = s.addFirst(branch) || canBeEmpty
		}
		return canBeEmpty
	case sequenceNode, captureNode, atomicNode:
		for _, part := range n.children {
			if !s.addFirst(part) {
				return false
			}
		}
	}
	return true
}

// addClass adds a class's ASCII characters, and the first byte of every longer character.
func (s *byteSet) addClass(c *class) {
	for b, has := range c.ascii {
		s[b] = s[b] || has || b >= utf8.RuneSelf && !isContinuation(byte(b))
	}
}
