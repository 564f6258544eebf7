package compile

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/json"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// An operation is a binary operator that needs both operands.
type operation func(rt *value.Runtime, a, b Value) (Value, error)

func operationOf(op string) operation {
	switch op {
	case "+":
		return (*value.Runtime).Add
	case "-":
		return (*value.Runtime).Subtract
	case "*":
		return (*value.Runtime).Multiply
	case "/":
		return (*value.Runtime).Divide
	case "%":
		return (*value.Runtime).Modulo
	case "^":
		return (*value.Runtime).Power
	case "&":
		return (*value.Runtime).Join
	case "=~":
		return (*value.Runtime).Match
	case "!~":
		return (*value.Runtime).Mismatch
	case "%%", "!%%":
		wanted := op == "%%"
		return func(rt *value.Runtime, a, b Value) (Value, error) {
			divisible, err := rt.Divisible(a, b)
			return value.Bool(divisible == wanted), err
		}
	case "..", "~":
		closed := op == ".."
		return func(rt *value.Runtime, a, b Value) (Value, error) { return rt.Range(a, b, closed) }
	case "<=>":
		return func(rt *value.Runtime, a, b Value) (Value, error) {
			order, err := rt.Compare(a, b)
			return value.Count(order), err
		}
	}
	return nil
}

func (c *compiler) binary(n *syntax.Binary) Code {
	switch n.Op {
	case "+", "-", "*", "%":
		return c.arithmetic(n)
	case ".":
		return c.strict(n, c.expr(n.Left), c.key(n.Right), (*value.Runtime).Get)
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
	case ">>":
		argument := c.expr(n.Left)
		return c.call(n, c.expr(n.Right), []Code{argument})
	case "<<":
		return c.call(n, c.expr(n.Left), []Code{c.expr(n.Right)})
	case "->":
		return c.lambda(c.params(n.Left), n.Right)
	case ":":
		return c.strict(n, c.key(n.Left), c.expr(n.Right), func(_ *value.Runtime, key, v Value) (Value, error) {
			return value.NewArray(key, v), nil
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

func both(f *Frame, left, right Code) (a, b Value, err error) {
	if a, err = left(f); err == nil {
		b, err = right(f)
	}
	return a, b, err
}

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
		return v, at.Mark(err)
	}
}

// An operand is an expression that an operator can often read without a call:
// a constant, or a variable of the current frame.
type operand struct {
	code     Code // nil in those two cases
	index    int  // of the variable, or -1
	constant Value
}

func (c *compiler) operand(n syntax.Node) *operand {
	switch n := n.(type) {
	case *syntax.Number:
		return &operand{index: -1, constant: number(n)}
	case *syntax.Ident:
		if v, s := c.resolve(n.Name); v != nil && s.up == 0 && *v == (variable{slot: s.index}) {
			return &operand{index: s.index}
		}
	}
	return &operand{code: c.expr(n)}
}

// read is for an operand without code.
func (o *operand) read(f *Frame) Value {
	if o.index >= 0 {
		return f.Vars[o.index]
	}
	return o.constant
}

// arithmetic is strict with the case of two INTs written in place.
func (c *compiler) arithmetic(n *syntax.Binary) Code {
	rt, left, right, at := c.rt, c.operand(n.Left), c.operand(n.Right), c.at(n)
	sign, general := n.Op[0], operationOf(n.Op)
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
			switch {
			case sign == '+':
				return value.Int(x + y), nil
			case sign == '-':
				return value.Int(x - y), nil
			case sign == '*':
				return value.Int(x * y), nil
			case x >= 0 && y > 0:
				return value.Int(x % y), nil
			}
		}
		v, err = general(rt, a, b)
		return v, at.Mark(err)
	}
}

// key compiles the key of a property or an entry, where a name stands for itself.
func (c *compiler) key(n syntax.Node) Code {
	if name, ok := n.(*syntax.Ident); ok {
		return constant(value.Text(name.Name))
	}
	return c.expr(n)
}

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
		return v, at.Mark(err)
	}
}

// A conversion is a unary operator.
type conversion func(rt *value.Runtime, v Value) (Value, error)

func (c *compiler) prefix(n *syntax.Prefix) Code {
	var op conversion
	switch n.Op {
	case "++", "--":
		return c.step(n, n.X, n.Op, false)
	case "?", "!":
		return boxed(c.test(n.X, n, n.Op == "!"))
	case `\`:
		return c.lambda([]syntax.Param{{Name: "_"}}, n.X)
	case "*":
		if v, _ := c.resolve("_"); v == nil {
			panic(c.errorAt(n, "the prefix * passes _ to a function, but there is no _ here"))
		}
		return c.call(n, c.expr(n.X), []Code{c.name(&syntax.Ident{At: n.At, Name: "_"})})
	case "@":
		panic(c.notAValue(n, "a mount"))
	case "+":
		op = (*value.Runtime).ToNumber
	case "-":
		op = (*value.Runtime).Negate
	case "&":
		op = (*value.Runtime).Stringify
	case "$#":
		op = (*value.Runtime).Length
	case "$*":
		op = json.DecodeValue
	case "$&":
		layout := json.DefaultLayout(c.options.APIVersion)
		op = func(rt *value.Runtime, v Value) (Value, error) { return json.Encode(rt, v, layout) }
	}
	return c.unary(n, c.expr(n.X), op)
}

func (c *compiler) postfix(n *syntax.Postfix) Code {
	switch n.Op {
	case ".[]":
		return c.unary(n, c.expr(n.X), (*value.Runtime).ToArray)
	case ".{}":
		return c.unary(n, c.expr(n.X), (*value.Runtime).ToObject)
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
		return v, at.Mark(err)
	}
}
