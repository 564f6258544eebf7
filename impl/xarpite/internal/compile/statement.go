package compile

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func asBinary(n syntax.Node, op string) (*syntax.Binary, bool) {
	b, ok := n.(*syntax.Binary)
	return b, ok && b.Op == op
}

func asPrefix(n syntax.Node, op string) (*syntax.Prefix, bool) {
	p, ok := n.(*syntax.Prefix)
	return p, ok && p.Op == op
}

func isEmpty(n syntax.Node) bool {
	_, empty := n.(*syntax.Empty)
	return empty
}

// declares reports whether a statement needs a slot.
func declares(n syntax.Node) bool {
	_, declaration := asBinary(n, ":=")
	_, mount := asPrefix(n, "@")
	return declaration || mount
}

// block compiles a compound statement, with a frame only if it needs one.
//
// Spec: statement.md#compound-statements, statement.md#scope
func (c *compiler) block(n *syntax.Block, tail func(syntax.Node) Code) Code {
	if !slices.ContainsFunc(n.Items, declares) {
		return c.sequence(n.Items, tail)
	}
	rt, scope := c.rt, c.push()
	body := c.sequence(n.Items, tail)
	c.pop()
	return func(f *Frame) (Value, error) {
		frame := rt.Frames.New(f, scope.size)
		v, err := body(frame)
		rt.Frames.Release(frame)
		return v, err
	}
}

// body compiles the whole content of a scope. If that is a block, the two
// share one frame.
func (c *compiler) body(n syntax.Node) Code {
	if block, ok := n.(*syntax.Block); ok {
		return c.sequence(block.Items, c.expr)
	}
	return c.expr(n)
}

func (c *compiler) sequence(items []syntax.Node, tail func(syntax.Node) Code) Code {
	if len(items) == 0 {
		return constant(null)
	}
	var statements []Code
	for _, item := range items[:len(items)-1] {
		if !isEmpty(item) {
			statements = append(statements, c.descend(item, c.statement))
		}
	}
	last := tail(items[len(items)-1])
	if len(statements) == 0 {
		return last
	}
	return func(f *Frame) (Value, error) {
		for _, statement := range statements {
			if _, err := statement(f); err != nil {
				return null, err
			}
		}
		return last(f)
	}
}

// statement compiles code whose value is not used.
func (c *compiler) statement(n syntax.Node) Code {
	if mount, ok := asPrefix(n, "@"); ok {
		return c.mount(mount)
	}
	if declaration, ok := asBinary(n, ":="); ok {
		return c.declaration(declaration)
	}
	if assignment, ok := asBinary(n, "="); ok {
		return c.assignment(assignment) // an assigned stream is stored, not run
	}
	return c.discarded(n)
}

// discarded compiles an expression that runs for its effects: a stream is read
// to its end, and labels and catches need not cache it.
//
// Spec: statement.md#a-statement-reads-its-stream
func (c *compiler) discarded(n syntax.Node) Code {
	switch n := n.(type) {
	case *syntax.Block:
		return c.block(n, c.discardedOperand)
	case *syntax.Binary:
		switch n.Op {
		case "!:":
			return c.drained(c.label(n, c.discardedOperand))
		case "!?":
			return c.catch(n, c.discardedOperand, c.discardedOperand)
		}
	}
	return c.drained(c.node(n))
}

func (c *compiler) discardedOperand(n syntax.Node) Code { return c.descend(n, c.discarded) }

func (c *compiler) drained(code Code) Code {
	rt := c.rt
	return func(f *Frame) (Value, error) {
		v, err := code(f)
		if err != nil {
			return null, err
		}
		return null, rt.Drain(v)
	}
}

// Spec: variable.md#declaration
func (c *compiler) declaration(n *syntax.Binary) Code {
	target := n.Left
	backslash, delegated := asPrefix(target, `\`)
	if delegated {
		target = backslash.X
	}
	name, ok := target.(*syntax.Ident)
	if !ok {
		panic(c.errorAt(n, "the left side of := must be a name"))
	}
	v := c.scope.declare(name.Name)
	v.delegated, v.initialising = delegated, true
	initial := c.expr(n.Right)
	v.initialising = false
	index, unset := v.slot, value.Unset
	if delegated {
		unset = value.NewNative(func([]Value) (Value, error) { return null, tooEarly(name) })
	}
	return func(f *Frame) (Value, error) {
		f.Vars[index] = unset
		v, err := initial(f)
		if err == nil {
			f.Vars[index] = v
		}
		return null, err
	}
}

// Spec: variable.md#mounts
func (c *compiler) mount(n *syntax.Prefix) Code {
	operand, at := c.expr(n.X), c.at(n)
	index := c.scope.reserve()
	c.scope.mounts = &mount{c.scope.depth, index, c.scope.mounts}
	return func(f *Frame) (Value, error) {
		v, err := operand(f)
		if err != nil {
			return null, err
		}
		o := v.Object()
		if o == nil {
			return null, at.Annotate(value.WrongType("an object to mount", v))
		}
		f.Vars[index] = o.Clone().Value()
		return null, nil
	}
}

func (c *compiler) notAValue(n syntax.Node, what string) failure {
	return c.errorAt(n, "%s is a statement and has no value; put ; after it", what)
}
