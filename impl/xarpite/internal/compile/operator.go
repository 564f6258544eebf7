package compile

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/json"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// An operation is a binary operator that needs both operands.
type operation func(rt *ops.Runtime, a, b Value) (Value, error)

func operationOf(op string) operation {
	switch op {
	case "+":
		return (*ops.Runtime).Add
	case "-":
		return (*ops.Runtime).Subtract
	case "*":
		return (*ops.Runtime).Multiply
	case "/":
		return (*ops.Runtime).Divide
	case "%":
		return (*ops.Runtime).Modulo
	case "=~":
		return (*ops.Runtime).Match
	case "!~":
		return (*ops.Runtime).Mismatch
	case "%%", "!%%":
		rule := relationOf(op)
		return func(rt *ops.Runtime, a, b Value) (Value, error) {
			divisible, err := rule(rt, a, b)
			return value.Bool(divisible), err
		}
	case "..":
		return (*ops.Runtime).ClosedRange
	case "~":
		return (*ops.Runtime).HalfOpenRange
	case "<=>":
		return func(rt *ops.Runtime, a, b Value) (Value, error) {
			order, err := rt.Compare(a, b)
			return value.Count(order), err
		}
	}
	return nil
}

func (c *compiler) binary(n *syntax.Binary) Code {
	switch n.Op {
	case "+", "-", "*", "%":
		if c.shortcuts {
			return c.quickArithmetic(n)
		}
	case "&": // Spec: jump.md#what-a-throw-skips
		return c.strict(n, c.unary(n, c.expr(n.Left), (*ops.Runtime).ToString), c.expr(n.Right), (*ops.Runtime).Concat)
	case "^":
		return c.strict(n, c.unary(n, c.expr(n.Left), checkBase), c.expr(n.Right), (*ops.Runtime).Power)
	case ".":
		return c.strict(n, c.expr(n.Left), c.key(n.Right), (*ops.Runtime).Get)
	case "?.":
		return c.safeProperty(n)
	case "::", "?::":
		return c.methodReference(n)
	case "&&", "||":
		return c.logical(n)
	case "?:":
		return c.elvis(n)
	case "!?":
		return c.catch(n, c.resolved, c.expr)
	case "!:":
		return c.label(n, c.resolved)
	case "|":
		return c.pipe(n)
	case ">>": // Spec: stream.md#value--function-and-function--value
		argument := c.expr(n.Left)
		if partial, ok := n.Right.(*syntax.Call); ok && partial.Partial && c.shortcuts {
			return c.quickPartialCall(n, partial, argument)
		}
		return c.call(n, c.expr(n.Right), []Code{argument})
	case "<<":
		return c.call(n, c.expr(n.Left), []Code{c.expr(n.Right)})
	case "->":
		return c.lambda(c.params(n.Left), n.Right)
	case ":": // Spec: stream.md#the-entry-operator
		return c.strict(n, c.key(n.Left), c.expr(n.Right), func(_ *ops.Runtime, key, v Value) (Value, error) {
			return value.ArrayOf(key, v), nil
		})
	case "=":
		return c.assignment(n)
	case "+=", "-=":
		return c.compound(n)
	case ":=":
		panic(c.notAValue(n, "a declaration"))
	case "=>":
		panic(c.misplacedArrow(n))
	}
	return c.strict(n, c.expr(n.Left), c.expr(n.Right), operationOf(n.Op))
}

// checkBase refuses the left operand of ^ before the right one is evaluated.
func checkBase(_ *ops.Runtime, v Value) (Value, error) {
	if _, ok := v.AsNumber(); !ok {
		return null, value.WrongType("a number before ^", v)
	}
	return v, nil
}

func both(f *Frame, left, right Code) (a, b Value, err error) {
	a, err = left(f)
	if err != nil {
		return null, null, err
	}
	b, err = right(f)
	return a, b, err
}

// strict evaluates both operands, the left one first, and then applies op.
func (c *compiler) strict(n syntax.Node, left, right Code, op operation) Code {
	rt, at := c.rt, c.at(n)
	return func(f *Frame) (Value, error) {
		a, err := left(f)
		if err != nil {
			return null, err
		}
		b, err := right(f)
		if err != nil {
			return null, err
		}
		v, err := op(rt, a, b)
		return v, at.Annotate(err)
	}
}

// key compiles the key of a property or an entry, where a name stands for itself.
func (c *compiler) key(n syntax.Node) Code {
	if name, ok := n.(*syntax.Ident); ok {
		return constant(value.Text(name.Name))
	}
	return c.expr(n)
}

// Spec: object.md#valuekey
func (c *compiler) safeProperty(n *syntax.Binary) Code {
	rt, left, key, at := c.rt, c.expr(n.Left), c.key(n.Right), c.at(n)
	return func(f *Frame) (Value, error) {
		container, err := left(f)
		if err != nil || container.IsNull() {
			return null, err
		}
		k, err := key(f)
		if err != nil {
			return null, err
		}
		v, err := rt.Get(container, k)
		return v, at.Annotate(err)
	}
}

// A conversion is a unary operator.
type conversion func(rt *ops.Runtime, v Value) (Value, error)

func (c *compiler) prefix(n *syntax.Prefix) Code {
	var op conversion
	switch n.Op {
	case "++", "--":
		return c.step(n, n.X, n.Op, false)
	case "?":
		return boxed(c.test(n.X, n))
	case "!": // Spec: boolean.md#conversion
		return boxed(negated(c.truth(c.expr(n.X), n)))
	case `\`: // Spec: function.md#body-and-function
		return c.lambda([]syntax.Param{{Name: "_"}}, n.X)
	case "*": // Spec: function.md#body-and-function
		if v, _ := c.resolve("_"); v == nil {
			panic(c.errorAt(n, "the prefix * passes _ to a function, but there is no _ here"))
		}
		return c.call(n, c.expr(n.X), []Code{c.name(&syntax.Ident{At: n.At, Name: "_"})})
	case "@":
		panic(c.notAValue(n, "a mount"))
	case "+":
		op = (*ops.Runtime).ToNumber
	case "-":
		if literal, ok := n.X.(*syntax.Number); ok {
			return constant(negativeNumber(literal))
		}
		op = (*ops.Runtime).Negate
	case "&":
		op = (*ops.Runtime).ToString
	case "$#":
		op = (*ops.Runtime).Length
	case "$*": // Spec: json.md#reading
		op = json.DecodeValue
	case "$&": // Spec: json.md#writing
		layout := json.DefaultLayout(c.options.APIVersion)
		op = func(rt *ops.Runtime, v Value) (Value, error) { return json.Encode(rt, v, layout) }
	}
	return c.unary(n, c.expr(n.X), op)
}

func (c *compiler) postfix(n *syntax.Postfix) Code {
	switch n.Op {
	case ".[]":
		return c.unary(n, c.expr(n.X), (*ops.Runtime).ToArray)
	case ".{}":
		return c.unary(n, c.expr(n.X), (*ops.Runtime).ToObject)
	}
	return c.step(n, n.X, n.Op, true)
}

func (c *compiler) unary(n syntax.Node, operand Code, op conversion) Code {
	rt, at := c.rt, c.at(n)
	return func(f *Frame) (Value, error) {
		v, err := operand(f)
		if err != nil {
			return null, err
		}
		v, err = op(rt, v)
		return v, at.Annotate(err)
	}
}
