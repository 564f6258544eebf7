package compile

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// label gives each run of its body a frame, which identifies the target of a return.
//
// Spec: jump.md#labels
func (c *compiler) label(n *syntax.Binary, compile func(syntax.Node) Code) Code {
	name, ok := n.Right.(*syntax.Ident)
	if !ok {
		panic(c.errorAt(n, "a label's name must follow !:"))
	}
	c.push().label = name
	rt, body := c.rt, compile(n.Left)
	c.pop()
	return func(f *Frame) (Value, error) {
		frame := rt.Frames.New(f, 0)
		v, err := body(frame)
		if r, ok := err.(*value.Return); ok && r.Target == frame {
			v, err = r.Value, nil
		}
		rt.Frames.Release(frame)
		return v, err
	}
}

// jump compiles a throw and a return to a label.
//
// Spec: jump.md#throwing-and-catching, jump.md#labels
func (c *compiler) jump(n *syntax.Jump) Code {
	if n.Label == nil {
		return c.unary(n, c.expr(n.Value), func(_ *ops.Runtime, v Value) (Value, error) { return null, value.Raise(v) })
	}
	target, operand, at := c.findLabel(n.Label), c.expr(n.Value), c.at(n)
	return func(f *Frame) (Value, error) {
		v, err := operand(f)
		if err != nil {
			return null, err
		}
		return null, &value.Return{Label: n.Label.Name, At: at, Target: target.frame(f), Value: v}
	}
}

// Spec: jump.md#which-label
func (c *compiler) findLabel(name *syntax.Ident) slot {
	var labels []string
	for s, up := c.scope, 0; s != nil; s, up = s.parent, up+1 {
		if s.label == nil {
			continue
		}
		if s.label.Name == name.Name {
			return slot{up: up}
		}
		labels = append(labels, s.label.Name)
	}
	panic(c.errorAt(name, "unknown label %s%s", quoteName(name.Name), suggestion(name.Name, labels)))
}

// Spec: jump.md#throwing-and-catching
func (c *compiler) catch(n *syntax.Binary, compileTry, compileHandler func(syntax.Node) Code) Code {
	rt, try, handler := c.rt, compileTry(n.Left), n.Right
	scope := c.push()
	if block, ok := handler.(*syntax.Block); ok {
		if closure, ok := asClosure(block.Items); ok {
			if len(closure.Params) != 1 || closure.Params[0].Formula || closure.HasSpareComma {
				panic(c.errorAt(closure, "a catch's => takes one name"))
			}
			scope.declare(closure.Params[0].Name)
			handler = closure.Body
		}
	}
	handle := compileHandler(handler)
	c.pop()
	return func(f *Frame) (Value, error) {
		v, err := try(f)
		if err == nil {
			return v, nil
		}
		thrown, caught := rt.Caught(err)
		if !caught {
			return v, err
		}
		frame := rt.Frames.New(f, 1)
		frame.Vars[0] = thrown
		v, err = handle(frame)
		rt.Frames.Release(frame)
		return v, err
	}
}
