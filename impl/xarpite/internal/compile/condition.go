package compile

import (
	"cmp"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A predicate is code whose result is wanted as a boolean.
type predicate func(*Frame) (bool, error)

func boxed(p predicate) Code {
	return func(f *Frame) (Value, error) {
		b, err := p(f)
		return value.Bool(b), err
	}
}

// test compiles n as the condition of the operator user.
func (c *compiler) test(n, user syntax.Node, negated bool) predicate {
	if chain, ok := n.(*syntax.Comparison); ok && !negated {
		return c.comparison(chain)
	}
	return c.truth(c.expr(n), user, negated)
}

func (c *compiler) truth(code Code, user syntax.Node, negated bool) predicate {
	rt, at := c.rt, c.at(user)
	return func(f *Frame) (bool, error) {
		v, err := code(f)
		if err != nil {
			return false, err
		}
		b, err := rt.ToBool(v)
		return b != negated, at.Mark(err)
	}
}

// A link is one compiled step of a comparison chain.
type link struct {
	right *operand
	holds func(rt *value.Runtime, a, b Value) (bool, error)
	// onInts is the answer for two INTs, by their order plus one, if that decides it.
	onInts *[3]bool
	at     *value.Position
}

func (c *compiler) link(n syntax.Link) link {
	l := link{right: c.operand(n.Right), at: c.at(n)}
	wanted := !strings.HasPrefix(n.Op, "!")
	switch n.Op {
	case "==", "!=":
		l.onInts = &[3]bool{!wanted, wanted, !wanted}
		l.holds = func(_ *value.Runtime, a, b Value) (bool, error) { return value.Equal(a, b) == wanted, nil }
	case "?=", "!?=":
		l.holds = func(rt *value.Runtime, a, b Value) (bool, error) { return rt.InstanceOf(a, b) == wanted, nil }
	case "@", "!@":
		l.holds = func(rt *value.Runtime, a, b Value) (bool, error) {
			contained, err := rt.Contains(a, b)
			return contained == wanted, err
		}
	default:
		byOrder := &[3]bool{n.Op[0] == '<', strings.HasSuffix(n.Op, "="), n.Op[0] == '>'}
		l.onInts = byOrder
		l.holds = func(rt *value.Runtime, a, b Value) (bool, error) {
			order, err := rt.Compare(a, b)
			return byOrder[cmp.Compare(order, 0)+1], err
		}
	}
	return l
}

func (c *compiler) comparison(n *syntax.Comparison) predicate {
	rt, first := c.rt, c.operand(n.First)
	links := make([]link, len(n.Links))
	for i := range links {
		links[i] = c.link(n.Links[i])
	}
	return func(f *Frame) (holds bool, err error) {
		var a, b Value
		if first.code == nil {
			a = first.read(f)
		} else if a, err = first.code(f); err != nil {
			return false, err
		}
		for i := range links {
			l := &links[i]
			if l.right.code == nil {
				b = l.right.read(f)
			} else if b, err = l.right.code(f); err != nil {
				return false, err
			}
			if x, y, ok := value.Ints(a, b); ok && l.onInts != nil {
				holds = l.onInts[cmp.Compare(x, y)+1]
			} else if holds, err = l.holds(rt, a, b); err != nil {
				return false, l.at.Mark(err)
			}
			if !holds {
				return false, nil
			}
			a = b
		}
		return true, nil
	}
}

func (c *compiler) conditional(n *syntax.Conditional) Code {
	condition, then, otherwise := c.test(n.If, n, false), c.expr(n.Then), c.expr(n.Else)
	return func(f *Frame) (Value, error) {
		holds, err := condition(f)
		switch {
		case err != nil:
			return null, err
		case holds:
			return then(f)
		}
		return otherwise(f)
	}
}

// logical compiles && and ||, which return the operand that decides.
func (c *compiler) logical(n *syntax.Binary) Code {
	rt, left, right, at := c.rt, c.expr(n.Left), c.expr(n.Right), c.at(n)
	decisive := n.Op == "||"
	return func(f *Frame) (Value, error) {
		v, err := left(f)
		if err != nil {
			return null, err
		}
		if b, err := rt.ToBool(v); err != nil || b == decisive {
			return v, at.Mark(err)
		}
		return right(f)
	}
}

func (c *compiler) elvis(n *syntax.Binary) Code {
	rt, left, right := c.rt, c.expr(n.Left), c.expr(n.Right)
	return func(f *Frame) (Value, error) {
		v, err := left(f)
		switch {
		case err != nil:
			return null, err
		case v.IsNull():
			return right(f)
		case !v.IsStream():
			return v, nil
		}
		f.Keep()
		return rt.FlatMap(v, func(item Value) (Value, error) {
			if item.IsNull() {
				return right(f)
			}
			return item, nil
		})
	}
}
