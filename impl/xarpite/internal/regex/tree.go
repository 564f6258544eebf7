package regex

import (
	"iter"
	"math"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// A tree is a parsed pattern.
type tree struct {
	root    *node // group 0
	groups  int   // including group 0
	dialect dialect
	traits
}

// traits are what the parser notices about a whole pattern.
type traits struct {
	// portable is whether every official engine accepts the syntax, with one meaning.
	portable bool
	// needsJavaScript is whether some of the syntax is taken from JavaScript.
	needsJavaScript bool
	// usesUnicodeData is whether categories or the cases of letters matter.
	usesUnicodeData bool
}

// A node is a part of a pattern. Its kind says which fields it uses.
type node struct {
	kind     kind
	children []*node

	text       string
	class      *class
	holds      assertion
	group      int
	min, max   int
	lazy       bool
	negated    bool
	ignoreCase bool
}

type kind uint8

const (
	literalNode       kind = iota // text
	classNode                     // one character of class
	assertionNode                 // a position at which holds is true
	textStartNode                 // \A, or ^ without the flag m
	searchStartNode               // \G
	backReferenceNode             // what group captured, with ignoreCase
	sequenceNode                  // all children in order
	choiceNode                    // the first child that leads to a match
	captureNode                   // the child, captured as group
	runNode                       // a run: min to max characters of class, perhaps lazy
	loopNode                      // a loop: min to max rounds of the child, perhaps lazy
	atomicNode                    // the child's first match only
	lookAheadNode                 // the child, perhaps negated
	lookBehindNode                // the child, perhaps negated
)

// unbounded is the max of * and +. It is also the largest count that can be written.
const unbounded = math.MaxInt32

// wrap returns a node with one child.
func wrap(k kind, child *node) *node { return &node{kind: k, children: []*node{child}} }

// all yields n and every node within it.
func (n *node) all() iter.Seq[*node] {
	return func(yield func(*node) bool) { n.walk(yield) }
}

func (n *node) walk(yield func(*node) bool) bool {
	if !yield(n) {
		return false
	}
	for _, child := range n.children {
		if !child.walk(yield) {
			return false
		}
	}
	return true
}

// contains reports whether n, or a node within it, is of a kind.
func (n *node) contains(k kind) bool {
	for part := range n.all() {
		if part.kind == k {
			return true
		}
	}
	return false
}

// length returns the least and the greatest number of characters that n can match.
func (n *node) length() (least, most int) {
	switch n.kind {
	case literalNode:
		count := len(wtf8.AppendRunes(nil, n.text))
		return count, count
	case classNode:
		return 1, 1
	case runNode:
		return n.min, n.max
	case backReferenceNode:
		return 0, unbounded
	case loopNode:
		least, most = n.children[0].length()
		return capped(int64(least) * int64(n.min)), capped(int64(most) * int64(n.max))
	case choiceNode:
		least = unbounded
		for _, branch := range n.children {
			low, high := branch.length()
			least, most = min(least, low), max(most, high)
		}
	case sequenceNode, captureNode, atomicNode:
		for _, part := range n.children {
			low, high := part.length()
			least, most = capped(int64(least)+int64(low)), capped(int64(most)+int64(high))
		}
	}
	return least, most
}

func capped(count int64) int { return int(min(count, unbounded)) }
