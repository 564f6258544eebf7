package regex

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2/syntax"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// fuelPerMatch bounds the work, and so the recursion, of the search for one
// match. A search that needs more is left to the library, which has a clock.
const fuelPerMatch = 1 << 18

// quick is a backtracking engine made of closures, which reads the subject's
// bytes where they lie. It has no look-around and no back-references.
type quick struct {
	start   step
	opening opening
	size    int  // of the pattern
	beyond  bool // whether the pattern has something that this engine lacks

	text  string
	spans []int // the groups of the match in progress
	fuel  int
}

// A step reports whether the rest of the pattern matches at a byte offset. If
// not, it leaves the groups as it found them.
type step func(at int) bool

func newQuick(tree *syntax.RegexTree, size int) *quick {
	q := &quick{size: size, spans: make([]int, 2*tree.Captop)}
	q.start = q.compile(tree.Root, func(int) bool { return true })
	if q.beyond {
		return nil
	}
	q.opening = newOpening(tree.Root)
	return q
}

// find is Regexp.Find, but it gives up when it runs out of fuel.
func (q *quick) find(spans []int, subject string, limit int) (_ []int, ok bool) {
	q.text = subject
	for at := 0; limit != 0 && q.search(at); limit-- {
		spans = append(spans, q.spans...)
		at = q.spans[1]
		if q.spans[0] == at {
			at = after(subject, at)
		}
	}
	return spans, q.fuel > 0
}

// search looks for the first match from an offset on.
func (q *quick) search(at int) bool {
	q.fuel = fuelPerMatch
	for i := range q.spans {
		q.spans[i] = -1
	}
	for ; at <= len(q.text); at = after(q.text, at) {
		at = q.opening(q.text, at)
		if at < 0 {
			break
		}
		if q.start(at) {
			return q.fuel > 0
		}
	}
	return false
}

// spend takes fuel, and reports whether some is left.
func (q *quick) spend(fuel int) bool {
	q.fuel -= fuel
	return q.fuel > 0
}

// compile returns the step that matches n and then next.
func (q *quick) compile(n *syntax.RegexNode, next step) step {
	switch n.T {
	case syntax.NtEmpty, syntax.NtUpdateBumpalong:
		return next
	case syntax.NtConcatenate, syntax.NtAtomic: // the parser marks as atomic only what gains nothing by backtracking
		for _, child := range slices.Backward(n.Children) {
			next = q.compile(child, next)
		}
		return next
	case syntax.NtAlternate:
		return q.choice(n.Children, next)
	case syntax.NtCapture:
		return q.capture(n, next)
	case syntax.NtResetCapture:
		return func(at int) bool { return q.withGroup(n.M, -1, -1, next, at) }
	case syntax.NtLoop, syntax.NtLazyloop:
		return q.loop(n, next)
	case syntax.NtMulti:
		return q.literal(n.Str, next)
	case syntax.NtOne, syntax.NtNotone, syntax.NtSet:
		return q.character(newClass(n), next)
	case syntax.NtOneloop, syntax.NtNotoneloop, syntax.NtSetloop:
		return q.run(n, next, true)
	case syntax.NtOneloopatomic, syntax.NtNotoneloopatomic, syntax.NtSetloopatomic:
		return q.run(n, next, false)
	case syntax.NtOnelazy, syntax.NtNotonelazy, syntax.NtSetlazy:
		return q.lazyRun(n, next)
	case syntax.NtBeginning:
		return func(at int) bool { return at == 0 && next(at) }
	case syntax.NtEnd, syntax.NtEndZ:
		return func(at int) bool { return at == len(q.text) && next(at) }
	case syntax.NtECMABoundary, syntax.NtNonECMABoundary:
		return q.boundary(n, next)
	}
	q.beyond = true
	return nil
}

func (q *quick) choice(branches []*syntax.RegexNode, next step) step {
	steps := make([]step, len(branches))
	for i, branch := range branches {
		steps[i] = q.compile(branch, next)
	}
	return func(at int) bool {
		for _, branch := range steps {
			if q.spend(1) && branch(at) {
				return true
			}
		}
		return false
	}
}

func (q *quick) capture(n *syntax.RegexNode, next step) step {
	var start int
	inside := q.compile(n.Children[0], func(at int) bool { return q.withGroup(n.M, start, at, next, at) })
	return func(at int) bool {
		earlier := start
		start = at
		matched := inside(at)
		start = earlier
		return matched
	}
}

// withGroup goes on with a group set, and undoes that if the rest fails.
func (q *quick) withGroup(group, start, end int, next step, at int) bool {
	span := (*[2]int)(q.spans[2*group:])
	earlier := *span
	*span = [2]int{start, end}
	if next(at) {
		return true
	}
	*span = earlier
	return false
}

// loop repeats a group from n.M to n.N times.
func (q *quick) loop(n *syntax.RegexNode, next step) step {
	type round struct{ done, start int }
	var current round
	var body step
	lazy := n.T == syntax.NtLazyloop
	proceed := func(done, at int) bool {
		earlier := current
		current = round{done, at}
		enough := done >= n.M
		matched := lazy && enough && next(at) ||
			done < n.N && q.spend(q.size) && body(at) ||
			!lazy && enough && next(at)
		current = earlier
		return matched
	}
	body = q.compile(n.Children[0], func(at int) bool {
		if at == current.start && current.done >= n.M {
			return false // a round that is not needed must match something
		}
		return proceed(current.done+1, at)
	})
	return func(at int) bool { return proceed(0, at) }
}

func (q *quick) literal(characters []rune, next step) step {
	text := wtf8.Encode(characters...)
	if !slices.Equal([]rune(text), characters) {
		q.beyond = true // halves of pairs
	}
	return func(at int) bool { return strings.HasPrefix(q.text[at:], text) && next(at+len(text)) }
}

func (q *quick) character(c *class, next step) step {
	return func(at int) bool {
		size := c.sizeAt(q.text, at)
		return size > 0 && next(at+size)
	}
}

// run takes as many characters of a class as it can, from n.M to n.N.
func (q *quick) run(n *syntax.RegexNode, next step, givesBack bool) step {
	c := newClass(n)
	return func(at int) bool {
		count, end := c.span(q.text, at, min(n.N, q.fuel))
		q.spend(count)
		for ; count >= n.M; count-- {
			if next(end) {
				return true
			}
			if !givesBack || count == 0 {
				break
			}
			end = before(q.text, end)
		}
		return false
	}
}

// lazyRun takes as few characters of a class as it can, from n.M to n.N.
func (q *quick) lazyRun(n *syntax.RegexNode, next step) step {
	c := newClass(n)
	return func(at int) bool {
		for count := 0; count <= n.N && q.spend(1); count++ {
			if count >= n.M && next(at) {
				return true
			}
			size := c.sizeAt(q.text, at)
			if size == 0 {
				break
			}
			at += size
		}
		return false
	}
}

// boundary is \b or \B.
func (q *quick) boundary(n *syntax.RegexNode, next step) step {
	wanted := n.T == syntax.NtECMABoundary
	return func(at int) bool {
		left, _ := utf8.DecodeLastRuneInString(q.text[:at])
		right, _ := utf8.DecodeRuneInString(q.text[at:])
		found := syntax.IsECMAWordCharWithOptions(n.Options, left) != syntax.IsECMAWordCharWithOptions(n.Options, right)
		return found == wanted && next(at)
	}
}
