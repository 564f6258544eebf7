package regex

import (
	"strings"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2/syntax"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// An opening finds the next offset at which a match could start, or -1.
type opening func(text string, at int) int

func newOpening(root *syntax.RegexNode) opening {
	first := root
	for first.T == syntax.NtCapture || first.T == syntax.NtConcatenate {
		first = first.Children[0]
	}
	var starts byteSet
	switch {
	case first.T == syntax.NtBeginning:
		return func(_ string, at int) int { return -min(at, 1) }
	case first.T == syntax.NtMulti:
		return prefixed(wtf8.Encode(first.Str...))
	case starts.addFirst(root):
		return func(_ string, at int) int { return at }
	}
	return starts.find
}

func prefixed(prefix string) opening {
	return func(text string, at int) int {
		skipped := strings.Index(text[at:], prefix)
		if skipped < 0 {
			return -1
		}
		return at + skipped
	}
}

type byteSet [256]bool

func (s *byteSet) find(text string, at int) int {
	for ; at < len(text); at++ {
		if s[text[at]] {
			return at
		}
	}
	return -1
}

// addFirst adds the bytes that a match of n could start with, and reports
// whether the match could be empty.
func (s *byteSet) addFirst(n *syntax.RegexNode) (empty bool) {
	switch {
	case n.T == syntax.NtMulti:
		s[wtf8.Encode(n.Str[0])[0]] = true
		return false
	case n.IsOneFamily() || n.IsNotoneFamily() || n.IsSetFamily():
		for b, has := range newClass(n).ascii {
			s[b] = s[b] || has || b >= utf8.RuneSelf && !isContinuation(byte(b))
		}
		return n.M < min(n.N, 1)
	case n.T == syntax.NtAlternate:
		for _, branch := range n.Children {
			empty = s.addFirst(branch) || empty
		}
		return empty
	}
	for _, part := range n.Children {
		if !s.addFirst(part) {
			return (n.T == syntax.NtLoop || n.T == syntax.NtLazyloop) && n.M == 0
		}
	}
	return true
}
