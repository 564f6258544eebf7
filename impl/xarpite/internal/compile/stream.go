package compile

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// Spec: stream.md#the-comma
func (c *compiler) comma(n *syntax.Comma) Code {
	rt, items, at := c.rt, c.exprs(n.Items), c.at(n)
	newStream := value.NewFixedStream
	if slices.ContainsFunc(n.Items, isComputed) {
		newStream = value.NewStream
	}
	return func(f *Frame) (Value, error) {
		kept := f.Keep()
		return newStream(func(yield value.Yield) error {
			for _, item := range items {
				v, err := item(kept.Frame())
				if err != nil {
					return err
				}
				if err := rt.Each(v, yield); err != nil {
					return at.Locate(err)
				}
			}
			return nil
		}), nil
	}
}

// isComputed reports whether n is anything but a literal number or string.
func isComputed(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Number, *syntax.String:
		return false
	}
	return true
}

// pipeParams splits the right side of a pipe into its body and the names for
// the item and, if there are two, its index before it.
func (c *compiler) pipeParams(right syntax.Node) (names []string, body syntax.Node) {
	arrow, ok := asBinary(right, "=>")
	if !ok {
		return []string{"_"}, right
	}
	params := []syntax.Node{arrow.Left}
	if pair, ok := arrow.Left.(*syntax.Comma); ok && len(pair.Items) == 2 && !pair.HasSpareComma {
		params = pair.Items
	}
	for _, param := range params {
		name, ok := param.(*syntax.Ident)
		if !ok {
			panic(c.errorAt(param, "a pipe's => takes a name, or two as in index, item"))
		}
		names = append(names, name.Name)
	}
	return names, arrow.Right
}

// Spec: stream.md#pipes
func (c *compiler) pipe(n *syntax.Binary) Code {
	rt, left, at := c.rt, c.expr(n.Left), c.at(n)
	names, right := c.pipeParams(n.Right)
	scope := c.push()
	for _, name := range names {
		scope.declare(name)
	}
	body := c.body(right)
	c.pop()
	size, itemSlot := scope.size, len(names)-1
	run := func(f *Frame, index int32, item Value) (Value, error) {
		frame := rt.Frames.New(f, size)
		frame.Vars[0] = value.Int(index) // overwritten if only the item is named
		frame.Vars[itemSlot] = item
		v, err := body(frame)
		rt.Frames.Release(frame)
		return v, err
	}
	return func(f *Frame) (Value, error) {
		source, err := left(f)
		if err != nil {
			return null, err
		}
		if !source.IsStream() {
			return run(f, 0, source)
		}
		kept := f.Keep()
		return value.NewStream(func(yield value.Yield) error {
			index := int32(-1)
			return at.Locate(rt.Each(source, func(item Value) error {
				index++
				v, err := run(kept.Frame(), index, item)
				if err != nil {
					return err
				}
				return rt.Each(v, yield)
			}))
		}), nil
	}
}

// resolved compiles an expression whose stream, if it gives one, is run at once.
func (c *compiler) resolved(n syntax.Node) Code {
	rt, code := c.rt, c.expr(n)
	return func(f *Frame) (Value, error) {
		v, err := code(f)
		if err != nil {
			return null, err
		}
		return rt.Resolve(v)
	}
}
