package compile

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"

// This file is used only in a metered run: see Scheduler.Meter.

// Every implementation must accept this much.
//
// Spec: grammar.md#limits
const (
	portableHeight = 100 // nested brackets and operators
	portableLength = 200 // items of one list
)

// metered wraps the code of n, to charge the budget of steps for it and for the
// size of its result. That covers every operator and builtin whose work is in
// proportion to its operands or its result, so none has to count for itself.
func (c *compiler) metered(n syntax.Node, code Code) Code {
	if c.height > portableHeight || listLength(n) > portableLength {
		c.rt.Scheduler.Unspecified()
	}
	rt, mutates := c.rt, isAssignment(n)
	return func(f *Frame) (Value, error) {
		if mutates {
			rt.Mutations++
		}
		v, err := code(f)
		if err != nil {
			return null, err
		}
		return v, rt.Scheduler.Step(v)
	}
}

func listLength(n syntax.Node) int {
	switch n := n.(type) {
	case *syntax.Comma:
		return len(n.Items)
	case *syntax.Block:
		return len(n.Items)
	case *syntax.Array:
		return len(spread(n.Items))
	case *syntax.Object:
		return len(n.Items)
	case *syntax.Call:
		return len(n.Args)
	}
	return 0
}

func isAssignment(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Binary:
		return n.Op == "=" || n.Op == "+=" || n.Op == "-="
	case *syntax.Prefix:
		return n.Op == "++" || n.Op == "--"
	case *syntax.Postfix:
		return n.Op == "++" || n.Op == "--"
	}
	return false
}
