package compile

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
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

func negated(p predicate) predicate {
	return func(f *Frame) (bool, error) {
		b, err := p(f)
		return !b, err
	}
}

// test compiles n as the condition of the operator user.
func (c *compiler) test(n, user syntax.Node) predicate {
	if chain, ok := n.(*syntax.Comparison); ok {
		return c.comparison(chain)
	}
	return c.truth(c.expr(n), user)
}

func (c *compiler) truth(code Code, user syntax.Node) predicate {
	rt, at := c.rt, c.at(user)
	return func(f *Frame) (bool, error) {
		v, err := code(f)
		if err != nil {
			return false, err
		}
		b, err := rt.ToBool(v)
		return b, at.Annotate(err)
	}
}

// A relation is a binary operator that gives a boolean.
type relation func(rt *ops.Runtime, a, b Value) (bool, error)

func relationOf(op string) relation {
	switch op {
	case "==":
		return func(_ *ops.Runtime, a, b Value) (bool, error) { return value.Equal(a, b), nil }
	case "?=":
		return func(rt *ops.Runtime, a, b Value) (bool, error) { return rt.InstanceOf(a, b), nil }
	case "@":
		return (*ops.Runtime).Contains
	case "%%":
		return (*ops.Runtime).Divisible
	case "!=":
		return relationOf("==").negated()
	case "!?=", "!@", "!%%":
		return relationOf(op[1:]).negated()
	case "<":
		return byOrder(func(order int) bool { return order < 0 })
	case "<=":
		return byOrder(func(order int) bool { return order <= 0 })
	case ">":
		return byOrder(func(order int) bool { return order > 0 })
	}
	return byOrder(func(order int) bool { return order >= 0 })
}

func (r relation) negated() relation {
	return func(rt *ops.Runtime, a, b Value) (bool, error) {
		holds, err := r(rt, a, b)
		return !holds, err
	}
}

// makesOwnValue reports whether n is a literal that the official engines never
// take for the same value as another, so that 3 ?= 3 is FALSE. They share one
// 0, one 1 and one "". A Value has no identity that could tell this at run time.
func makesOwnValue(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Number:
		return n.Digits != "0" && n.Digits != "1"
	case *syntax.String:
		return n.Text != ""
	}
	return false
}

// ancestorTest is ?= or !?= for operands that are not the same value.
func ancestorTest(op string) relation {
	test := relation(func(rt *ops.Runtime, a, b Value) (bool, error) {
		return rt.InstanceOf(a, b) && b.Object() != nil, nil
	})
	if op == "!?=" {
		return test.negated()
	}
	return test
}

// Spec: comparison.md#order
func byOrder(wanted func(order int) bool) relation {
	return func(rt *ops.Runtime, a, b Value) (bool, error) {
		order, err := rt.Compare(a, b)
		return wanted(order), err
	}
}

// comparison evaluates each operand once, and stops at the first link that fails.
//
// Spec: comparison.md#chains
func (c *compiler) comparison(n *syntax.Comparison) predicate {
	if c.shortcuts {
		if quick := c.quickComparison(n); quick != nil {
			return quick
		}
	}
	type link struct {
		right Code
		holds relation
		at    *value.Position
	}
	rt, first := c.rt, c.expr(n.First)
	var links []link
	left := n.First
	for _, l := range n.Links {
		holds := relationOf(l.Op)
		if (l.Op == "?=" || l.Op == "!?=") && (makesOwnValue(left) || makesOwnValue(l.Right)) {
			holds = ancestorTest(l.Op)
		}
		links = append(links, link{c.expr(l.Right), holds, c.at(l)})
		left = l.Right
	}
	return func(f *Frame) (bool, error) {
		a, err := first(f)
		if err != nil {
			return false, err
		}
		for _, l := range links {
			b, err := l.right(f)
			if err != nil {
				return false, err
			}
			holds, err := l.holds(rt, a, b)
			if !holds || err != nil {
				return false, l.at.Annotate(err)
			}
			a = b
		}
		return true, nil
	}
}

// Spec: boolean.md#the-conditional-operator
func (c *compiler) conditional(n *syntax.Conditional) Code {
	condition, then, otherwise := c.test(n.If, n), c.expr(n.Then), c.expr(n.Else)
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
//
// Spec: boolean.md#logical-operators
func (c *compiler) logical(n *syntax.Binary) Code {
	rt, left, right, at := c.rt, c.expr(n.Left), c.expr(n.Right), c.at(n)
	decisive := n.Op == "||"
	return func(f *Frame) (Value, error) {
		v, err := left(f)
		if err != nil {
			return null, err
		}
		b, err := rt.ToBool(v)
		if err != nil || b == decisive {
			return v, at.Annotate(err)
		}
		return right(f)
	}
}

// Spec: boolean.md#the-elvis-operator-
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
		kept := f.Keep()
		return value.NewStream(func(yield value.Yield) error {
			return rt.Each(v, func(item Value) error {
				if !item.IsNull() {
					return yield(item) // not spliced, even if it is a stream
				}
				replacement, err := right(kept.Frame())
				if err != nil {
					return err
				}
				return rt.Each(replacement, yield)
			})
		}), nil
	}
}
