package regex

import "slices"

// An instruction is one step of the general engine's program.
type instruction struct {
	op    opcode
	node  *node        // what it was compiled from
	next  *instruction // where to go on success
	other *instruction // a second target, for the opcodes that name it

	// register is the first of those that the instruction uses: a group has one
	// for its start, and a loop has two, for its count and its round's start.
	register int

	// For a look-behind: the least and the greatest length of its child, and
	// the bytes that the child can match.
	least, most int
	bytes       *byteSet
}

type opcode uint8

const (
	opAccept     opcode = iota // the program, or the child of an opSubmatch, has matched
	opLiteral                  // match node.text
	opClass                    // match one character
	opTest                     // match an assertion or a back-reference
	opChoice                   // go to next, and on failure to other
	opOpenGroup                // note where a group starts
	opCloseGroup               // capture a group
	opRun                      // take all the characters of a run; next is its opShorten
	opShorten                  // go to next, and on failure come back with one character fewer
	opLazyRun                  // take the least characters of a run; next is its opLengthen
	opLengthen                 // go to next, and on failure to other, the opTakeOne
	opTakeOne                  // take one more character of a lazy run; next is its opLengthen
	opEnterLoop                // set the count of rounds to zero
	opLoop                     // choose between another round (other) and leaving the loop (next)
	opStartRound               // count a round, and note where it starts
	opEndRound                 // go back to the opLoop (next), or after an empty round leave the loop (other)
	opSubmatch                 // run other, the child of a look-around or an atomic group, as a program of its own
)

// A compiler turns a tree into instructions, and numbers their registers.
type compiler struct{ registers int }

func (c *compiler) allocate(count int) (first int) {
	c.registers += count
	return c.registers - count
}

// compile returns the instructions that match n and then go to next.
func (c *compiler) compile(n *node, next *instruction) *instruction {
	switch n.kind {
	case literalNode:
		return &instruction{op: opLiteral, node: n, next: next}
	case classNode:
		return &instruction{op: opClass, node: n, next: next}
	case sequenceNode:
		for _, child := range slices.Backward(n.children) {
			next = c.compile(child, next)
		}
		return next
	case choiceNode:
		last := len(n.children) - 1
		choice := c.compile(n.children[last], next)
		for _, branch := range slices.Backward(n.children[:last]) {
			choice = &instruction{op: opChoice, next: c.compile(branch, next), other: choice}
		}
		return choice
	case captureNode:
		start := c.allocate(1)
		closing := &instruction{op: opCloseGroup, node: n, register: start, next: next}
		return &instruction{op: opOpenGroup, register: start, next: c.compile(n.children[0], closing)}
	case runNode:
		return c.run(n, next)
	case loopNode:
		return c.loop(n, next)
	case atomicNode, lookAheadNode, lookBehindNode:
		return c.submatch(n, next)
	}
	return &instruction{op: opTest, node: n, next: next}
}

func (c *compiler) run(n *node, next *instruction) *instruction {
	if !n.lazy {
		return &instruction{op: opRun, node: n, next: &instruction{op: opShorten, next: next}}
	}
	lengthen := &instruction{op: opLengthen, node: n, next: next}
	lengthen.other = &instruction{op: opTakeOne, node: n, next: lengthen}
	return &instruction{op: opLazyRun, node: n, next: lengthen}
}

func (c *compiler) loop(n *node, next *instruction) *instruction {
	register := c.allocate(2)
	loop := &instruction{op: opLoop, node: n, register: register, next: next}
	end := &instruction{op: opEndRound, node: n, register: register, next: loop, other: next}
	loop.other = &instruction{op: opStartRound, node: n, register: register, next: c.compile(n.children[0], end)}
	return &instruction{op: opEnterLoop, register: register, next: loop}
}

func (c *compiler) submatch(n *node, next *instruction) *instruction {
	child := n.children[0]
	in := &instruction{op: opSubmatch, node: n, next: next, other: c.compile(child, &instruction{op: opAccept})}
	if n.kind == lookBehindNode {
		in.least, in.most = child.length()
		in.bytes = new(byteSet)
		for part := range child.all() {
			for i := range len(part.text) {
				in.bytes[part.text[i]] = true
			}
			if len(part.children) == 0 {
				in.bytes.addFirst(part)
			}
		}
	}
	return in
}
