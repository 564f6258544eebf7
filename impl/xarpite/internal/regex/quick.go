package regex

import (
	"slices"
	"strings"
)

// fuelPerMatch bounds the work, and so the recursion, of the search for one
// match. A search that needs more is left to the general engine.
const fuelPerMatch = 1 << 18

// quick is a backtracking engine made of closures. It is faster than the
// general engine because it backtracks by returning from Go calls, but for
// that reason it can make only short searches.
type quick struct {
	start       step
	scanner     scanner
	roundCost   int  // the fuel for a round of a loop: the pattern's length, which bounds the calls in a round
	unsupported bool // whether the pattern has something that this engine lacks

	text  string
	spans []int // the groups of the match in progress
	fuel  int
}

// A step reports whether the rest of the pattern matches at a byte offset. If
// not, it leaves the groups as it found them.
type step func(at int) bool

// newQuick returns nil if the engine does not support the pattern.
func newQuick(t *tree, patternLength int) *quick {
	q := &quick{roundCost: patternLength, spans: make([]int, 2*t.groups)}
	q.unsupported = t.dialect == javaScript && t.root.contains(loopNode) // whose rounds have other rules
	q.start = q.compile(t.root, func(int) bool { return true })
	if q.unsupported {
		return nil
	}
	q.scanner = newScanner(t.root)
	return q
}

// find is Regexp.Find, but it gives up when it runs out of fuel.
func (q *quick) find(spans []int, text string, limit int) (_ []int, ok bool) {
	q.text = text
	for at := 0; limit != 0 && q.search(at); limit-- {
		spans = append(spans, q.spans...)
		at = afterMatch(text, q.spans[0], q.spans[1])
	}
	return spans, q.fuel > 0
}

// search looks for the first match from an offset on.
func (q *quick) search(from int) bool {
	q.fuel = fuelPerMatch
	for i := range q.spans {
		q.spans[i] = unset
	}
	for at := q.scanner.next(q.text, from); at >= 0 && q.fuel > 0; at = q.scanner.afterFailure(q.text, at) {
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
func (q *quick) compile(n *node, next step) step {
	switch n.kind {
	case literalNode:
		text := n.text
		return func(at int) bool { return strings.HasPrefix(q.text[at:], text) && next(at+len(text)) }
	case classNode:
		return q.character(n.class, next)
	case assertionNode:
		return func(at int) bool { return n.holds(q.text, at) && next(at) }
	case textStartNode:
		return func(at int) bool { return at == 0 && next(at) }
	case sequenceNode:
		for _, child := range slices.Backward(n.children) {
			next = q.compile(child, next)
		}
		return next
	case choiceNode:
		return q.choice(n.children, next)
	case captureNode:
		return q.capture(n, next)
	case runNode:
		if n.lazy {
			return q.lazyRun(n, next)
		}
		return q.run(n, next, true)
	case loopNode:
		return q.loop(n, next)
	case atomicNode:
		if child := n.children[0]; child.kind == runNode && !child.lazy {
			return q.run(child, next, false)
		}
	}
	q.unsupported = true
	return nil
}

func (q *quick) choice(branches []*node, next step) step {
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

func (q *quick) capture(n *node, next step) step {
	var start int
	inside := q.compile(n.children[0], func(at int) bool { return q.withGroup(n.group, start, at, next, at) })
	return func(at int) bool {
		earlier := start
		start = at
		matched := inside(at)
		start = earlier
		return matched
	}
}

// withGroup sets a group and runs next. It restores the group if next fails.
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

// loop repeats a group from n.min to n.max times. An empty round is the last.
func (q *quick) loop(n *node, next step) step {
	type round struct{ done, start int }
	var current round
	var body step
	proceed := func(done, at int) bool {
		earlier := current
		current = round{done, at}
		enough := done >= n.min
		matched := n.lazy && enough && next(at) ||
			done < n.max && q.spend(q.roundCost) && body(at) ||
			!n.lazy && enough && next(at)
		current = earlier
		return matched
	}
	body = q.compile(n.children[0], func(at int) bool {
		if at == current.start {
			return next(at)
		}
		return proceed(current.done+1, at)
	})
	return func(at int) bool { return proceed(0, at) }
}

func (q *quick) character(c *class, next step) step {
	return func(at int) bool {
		size := c.sizeAt(q.text, at)
		return size > 0 && next(at+size)
	}
}

// run takes as many characters of a class as it can, from n.min to n.max.
// If it backtracks, it then tries fewer.
func (q *quick) run(n *node, next step, backtracks bool) step {
	c := n.class
	return func(at int) bool {
		count, end := c.span(q.text, at, min(n.max, q.fuel))
		q.spend(count)
		for ; count >= n.min; count-- {
			if next(end) {
				return true
			}
			if !backtracks || count == 0 {
				break
			}
			end = before(q.text, end)
		}
		return false
	}
}

// lazyRun takes as few characters of a class as it can, from n.min to n.max.
func (q *quick) lazyRun(n *node, next step) step {
	c := n.class
	return func(at int) bool {
		for count := 0; count <= n.max && q.spend(1); count++ {
			if count >= n.min && next(at) {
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
