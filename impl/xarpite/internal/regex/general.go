package regex

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

const (
	// timeout ends a search that has started to backtrack exponentially.
	timeout = 10 * time.Second
	// workPerCheck is how many instructions are run, or characters read, between
	// two checks of the limits.
	workPerCheck = 1 << 12
	// maxFrames keeps the stack within 512 MiB. A round of a loop takes a few frames.
	maxFrames = 1 << 25
)

// The limits of one search.
var (
	ErrTimeout = fmt.Errorf("it took more than %v to match", timeout)
	ErrMemory  = errors.New("it repeats a group more times than there is room for")
)

// general is a backtracking engine for every pattern. It keeps its choices on
// a stack of its own, since Go's would overflow on a long text.
type general struct {
	start   *instruction
	scanner scanner
	dialect dialect
	groups  int

	text        string
	searchStart int
	// registers start with the span of each group, and then roundsRegister.
	// The instructions' own follow.
	registers []int
	stack     []frame

	work     int       // since the last check of the limits
	deadline time.Time // zero until the first check
	charge   func(work int) error
	err      error // the limit that the search has passed
}

// A frame is a choice to come back to, or a register to restore on the way there.
// Its numbers fit in 32 bits because the length of a string does.
type frame struct {
	resume *instruction // nil for a register
	at     int32        // the offset in the text, or the register's number
	value  int32        // the state of a run, or the register's value
}

func newGeneral(t *tree) *general {
	g := &general{dialect: t.dialect, groups: t.groups}
	if t.dialect != jvm { // on the JVM, even an attempt that fails can leave a capture
		g.scanner = newScanner(t.root)
	}
	c := compiler{registers: g.roundsRegister() + 1}
	g.start = c.compile(t.root, &instruction{op: opAccept})
	g.registers = make([]int, c.registers)
	return g
}

// roundsRegister counts the rounds of all loops, in the JVM's dialect only.
func (g *general) roundsRegister() int { return 2 * g.groups }

// find is Regexp.Find.
func (g *general) find(spans []int, text string, limit int, charge func(int) error) ([]int, error) {
	g.text, g.charge, g.err = text, charge, nil
	for at := 0; limit != 0 && g.search(at); limit-- {
		spans = append(spans, g.registers[:2*g.groups]...)
		at = afterMatch(text, g.registers[0], g.registers[1])
	}
	return spans, g.err
}

// search looks for the first match from an offset on.
func (g *general) search(from int) bool {
	g.searchStart, g.deadline, g.stack = from, time.Time{}, g.stack[:0]
	for i := range 2 * g.groups {
		g.registers[i] = unset
	}
	g.registers[g.roundsRegister()] = 0
	for at := g.scanner.next(g.text, from); at >= 0 && g.err == nil; at = g.scanner.afterFailure(g.text, at) {
		if _, ok := g.run(g.start, at, anywhere); ok {
			return g.err == nil
		}
	}
	return false
}

// anywhere is the value of mustEndAt that lets a match end at any offset.
const anywhere = -1

// run executes instructions from an offset, and returns where the match ends.
// On failure it leaves the registers and the stack as it found them.
func (g *general) run(in *instruction, at, mustEndAt int) (end int, ok bool) {
	base, text := len(g.stack), g.text
	// state is the least offset to which a greedy run can be shortened, or the
	// number of characters that a lazy run has taken.
	state := 0
	for {
		if g.work++; g.work >= workPerCheck {
			g.checkLimits()
		}
		if g.err != nil {
			return 0, false
		}
		n, next := in.node, in.next
		ok = true
		switch in.op {
		case opAccept:
			if mustEndAt == anywhere || at == mustEndAt {
				return at, true
			}
			ok = false
		case opLiteral:
			ok = strings.HasPrefix(text[at:], n.text)
			at += len(n.text)
		case opClass, opTakeOne:
			size := n.class.sizeAt(text, at)
			at, ok = at+size, size > 0
		case opTest:
			at, ok = g.test(n, at)
		case opChoice:
			g.push(in.other, at, 0)
		case opOpenGroup:
			g.set(in.register, at)
		case opCloseGroup:
			g.set(2*n.group, g.registers[in.register])
			g.set(2*n.group+1, at)
		case opRun:
			var count int
			count, state = n.class.span(text, at, n.min)
			if ok = count == n.min; ok {
				_, at = n.class.span(text, state, n.max-n.min)
			}
			g.work += count + max(at-state, 0)
		case opShorten:
			if at > state {
				g.push(in, before(text, at), state)
			}
		case opLazyRun:
			state, at = n.class.span(text, at, n.min)
			ok = state == n.min
		case opLengthen:
			if state < n.max {
				g.push(in.other, at, state+1)
			}
		case opEnterLoop:
			g.set(in.register, 0)
		case opLoop:
			next = g.chooseRound(in, at)
		case opStartRound:
			g.startRound(in, at)
		case opEndRound:
			next, ok = g.endRound(in, at)
		case opSubmatch:
			at, ok = g.submatch(in, at)
		}
		in = next
		for !ok {
			if len(g.stack) == base {
				return 0, false
			}
			top := g.stack[len(g.stack)-1]
			g.stack = g.stack[:len(g.stack)-1]
			if top.resume == nil {
				g.registers[top.at] = int(top.value)
			} else {
				in, at, state, ok = top.resume, int(top.at), int(top.value), true
			}
		}
	}
}

// checkLimits sets g.err if the search has passed a limit. It starts the clock
// at its first call, so that most short searches never read the time.
func (g *general) checkLimits() {
	if g.charge != nil && g.err == nil {
		g.err = g.charge(g.work)
	}
	g.work = 0
	switch {
	case g.deadline.IsZero():
		g.deadline = time.Now().Add(timeout)
	case time.Now().After(g.deadline):
		g.err = ErrTimeout
	case len(g.stack) > maxFrames:
		g.err = ErrMemory
	}
}

// push notes a choice to come back to if the rest of the pattern fails.
func (g *general) push(resume *instruction, at, state int) {
	g.stack = append(g.stack, frame{resume, int32(at), int32(state)})
}

// set changes a register, which backtracking will restore.
func (g *general) set(register, value int) {
	g.stack = append(g.stack, frame{nil, int32(register), int32(g.registers[register])})
	g.registers[register] = value
}

// test matches an assertion or a back-reference.
func (g *general) test(n *node, at int) (end int, ok bool) {
	switch n.kind {
	case assertionNode:
		return at, n.holds(g.text, at)
	case textStartNode:
		return at, at == 0
	case searchStartNode:
		return at, at == g.searchStart
	}
	start, end := g.registers[2*n.group], g.registers[2*n.group+1]
	if start == unset {
		return at, g.dialect == javaScript
	}
	captured := g.text[start:end]
	if !n.ignoreCase {
		return at + len(captured), strings.HasPrefix(g.text[at:], captured)
	}
	for captured != "" && at < len(g.text) {
		want, wantSize := wtf8.Decode(captured)
		got, gotSize := wtf8.Decode(g.text[at:])
		if fold(got) != fold(want) {
			break
		}
		captured, at = captured[wantSize:], at+gotSize
	}
	return at, captured == ""
}

// chooseRound returns a loop's next round or what follows the loop, whichever
// is to be tried first, and notes the other as a choice.
func (g *general) chooseRound(loop *instruction, at int) *instruction {
	round, exit := loop.other, loop.next
	switch done := g.registers[loop.register]; {
	case done < loop.node.min:
		return round
	case done == loop.node.max:
		return exit
	case loop.node.lazy:
		g.push(round, at, 0)
		return exit
	}
	g.push(exit, at, 0)
	return round
}

// startRound counts a round of a loop, and notes where it starts.
func (g *general) startRound(in *instruction, at int) {
	g.set(in.register, g.registers[in.register]+1)
	g.set(in.register+1, at)
	if g.dialect != javaScript {
		return
	}
	for part := range in.node.all() { // JavaScript forgets what the last round captured
		if part.kind == captureNode {
			g.set(2*part.group, unset)
			g.set(2*part.group+1, unset)
		}
	}
}

// endRound goes on with a loop, unless the round was empty: such rounds would never end.
func (g *general) endRound(in *instruction, at int) (next *instruction, ok bool) {
	if g.dialect == jvm { // which recurses for each round, until its stack overflows
		rounds := g.registers[g.roundsRegister()] + 1
		g.set(g.roundsRegister(), rounds)
		if rounds > portableRounds {
			g.err = ErrMemory
		}
	}
	done, roundStart := g.registers[in.register], g.registers[in.register+1]
	switch {
	case at > roundStart:
		return in.next, true
	case g.dialect == javaScript: // only a required round may be empty
		return in.next, done <= in.node.min
	}
	return in.other, true
}

// submatch matches a look-around or an atomic group. Neither is backtracked into.
func (g *general) submatch(in *instruction, at int) (end int, ok bool) {
	base := len(g.stack)
	if in.node.kind == lookBehindNode {
		ok = g.lookBehind(in, at)
	} else {
		end, ok = g.run(in.other, at, anywhere)
	}
	if in.node.kind != atomicNode {
		end = at
	}
	// Drop the child's choices, but keep the frames that restore registers. On the
	// JVM the child's captures outlive a path that fails later. Those of an atomic
	// group do so on the native engine too.
	capturesStay := g.dialect == jvm || in.node.kind == atomicNode
	kept := g.stack[:base]
	for _, f := range g.stack[base:] {
		if f.resume == nil && (!capturesStay || int(f.at) >= 2*g.groups) {
			kept = append(kept, f)
		}
	}
	g.stack = kept
	return end, ok != in.node.negated
}

// lookBehind matches the child forwards so that it ends at an offset. It tries
// the nearest start first.
func (g *general) lookBehind(in *instruction, end int) bool {
	start := end
	for length := 0; length <= in.most && g.err == nil; length++ {
		if length >= in.least {
			if _, ok := g.run(in.other, start, end); ok {
				return true
			}
		}
		if start == 0 {
			break
		}
		if start = before(g.text, start); !in.bytes[g.text[start]] {
			break
		}
	}
	return false
}
