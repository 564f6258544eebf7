package compile

import (
	"cmp"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// This file holds no rule of the language. Each shortcut answers the commonest
// case of an operator in place, and leaves every other case to the rule.
// TestShortcutsChangeNothing runs programs with and without them.

// An operand is an expression that an operator can often read without a call:
// a constant, or a variable of the current frame.
type operand struct {
	code     Code // nil in those two cases
	variable bool
	index    int
	constant Value
}

func (c *compiler) operand(n syntax.Node) *operand {
	switch n := n.(type) {
	case *syntax.Number:
		return &operand{constant: number(n)}
	case *syntax.Ident:
		if v, s := c.resolve(n.Name); v != nil && s.up == 0 && v.isPlain() {
			return &operand{variable: true, index: s.index}
		}
	}
	return &operand{code: c.expr(n)}
}

// read is for an operand without code.
func (o *operand) read(f *Frame) Value {
	if o.variable {
		return f.Vars[o.index]
	}
	return o.constant
}

// quickArithmetic is + - * or % with a shortcut for two INTs.
func (c *compiler) quickArithmetic(n *syntax.Binary) Code {
	rt, left, right, at := c.rt, c.operand(n.Left), c.operand(n.Right), c.at(n)
	sign, rule := n.Op[0], operationOf(n.Op)
	return func(f *Frame) (v Value, err error) {
		var a, b Value
		if left.code == nil {
			a = left.read(f)
		} else if a, err = left.code(f); err != nil {
			return null, err
		}
		if right.code == nil {
			b = right.read(f)
		} else if b, err = right.code(f); err != nil {
			return null, err
		}
		if x, y, ok := value.Ints(a, b); ok {
			switch sign {
			case '+':
				return value.Int(x + y), nil
			case '-':
				return value.Int(x - y), nil
			case '*':
				return value.Int(x * y), nil
			}
			if min(x, y) > 0 {
				return value.Int(x % y), nil
			}
		}
		v, err = rule(rt, a, b)
		return v, at.Annotate(err)
	}
}

// quickComparison is a single comparison with a shortcut for two INTs, which
// looks up answers computed by the general rule. It is nil for any other chain.
func (c *compiler) quickComparison(n *syntax.Comparison) predicate {
	link := n.Links[0]
	if len(n.Links) != 1 || !slices.Contains([]string{"<", "<=", ">", ">=", "==", "!="}, link.Op) {
		return nil
	}
	rt, left, right, at := c.rt, c.operand(n.First), c.operand(link.Right), c.at(link)
	rule := relationOf(link.Op)
	var byOrder [3]bool
	for i := range byOrder {
		byOrder[i], _ = rule(rt, value.Count(i), value.Int(1))
	}
	return func(f *Frame) (holds bool, err error) {
		var a, b Value
		if left.code == nil {
			a = left.read(f)
		} else if a, err = left.code(f); err != nil {
			return false, err
		}
		if right.code == nil {
			b = right.read(f)
		} else if b, err = right.code(f); err != nil {
			return false, err
		}
		if x, y, ok := value.Ints(a, b); ok {
			return byOrder[cmp.Compare(x, y)+1], nil
		}
		holds, err = rule(rt, a, b)
		return holds, at.Annotate(err)
	}
}

// quickCall is a call with shortcuts for a function that takes its arguments
// by value, and for an array with one index.
func (c *compiler) quickCall(n syntax.Node, callee Code, args []Code) Code {
	rt, at := c.rt, c.at(n)
	return func(f *Frame) (Value, error) {
		target, err := callee(f)
		if err != nil {
			return null, err
		}
		var v Value
		switch function, array := target.Function(), target.Array(); {
		case canEnter(function):
			v, err = enter(rt, function, nil, f, args)
		case array != nil && len(args) == 1:
			v, err = index(rt, array, f, args[0])
		default:
			v, err = apply(rt, target, nil, f, args)
		}
		return v, at.Annotate(err)
	}
}

// quickPartialCall is `last >> f[bound]`, without the function in between where
// f takes its arguments by value.
func (c *compiler) quickPartialCall(n syntax.Node, partial *syntax.Call, last Code) Code {
	rt, callee, bound := c.rt, c.expr(partial.Callee), c.arguments(partial.Args)
	args, at, partialAt := append(bound, last), c.at(n), c.at(partial)
	return func(f *Frame) (Value, error) {
		target, err := callee(f)
		if err != nil {
			return null, err
		}
		if function := target.Function(); canEnter(function) {
			v, err := enter(rt, function, nil, f, args)
			return v, at.Annotate(err)
		}
		target, err = rt.Partial(target, appendFormulas(nil, f, bound))
		if err != nil {
			return null, partialAt.Annotate(err)
		}
		v, err := apply(rt, target, nil, f, []Code{last})
		return v, at.Annotate(err)
	}
}

func canEnter(function *value.Function) bool {
	return function != nil && function.Eager() && !function.NamesArgs
}

// enter evaluates arguments straight into the callee's frame, and runs it.
func enter(rt *ops.Runtime, function *value.Function, leading []Value, f *Frame, args []Code) (Value, error) {
	frame, params := rt.NewCallFrame(function, len(leading)+len(args))
	for i := range min(len(leading), params) {
		frame.Vars[i] = leading[i]
	}
	for i, arg := range args {
		v, err := arg(f)
		if err != nil {
			return null, err
		}
		if slot := len(leading) + i; slot < params {
			frame.Vars[slot] = v
		}
	}
	return rt.Run(function.Body, frame)
}

func index(rt *ops.Runtime, array *value.Array, f *Frame, arg Code) (Value, error) {
	v, err := arg(f)
	if err != nil {
		return null, err
	}
	if i, ok := v.AsInt(); ok && i >= 0 {
		return array.At(int(i)), nil
	}
	return rt.Call(array.Value(), v)
}

// quickArray is a literal of one item, which is most often a stream whose
// items ToArray need not copy.
func quickArray(rt *ops.Runtime, item Code, at *value.Position) Code {
	return func(f *Frame) (Value, error) {
		v, err := item(f)
		if err == nil {
			v, err = rt.ToArray(v)
		}
		return v, at.Locate(err)
	}
}
