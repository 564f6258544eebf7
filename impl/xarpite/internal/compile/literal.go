package compile

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// spread lists the items of a literal. It reads them at once and in order, so
// a comma between two acts as a semicolon.
func spread(items []syntax.Node) (nodes []syntax.Node) {
	for _, item := range items {
		if list, ok := item.(*syntax.Comma); ok {
			nodes = append(nodes, list.Items...)
		} else if !isEmpty(item) {
			nodes = append(nodes, item)
		}
	}
	return nodes
}

// Spec: array.md#making-an-array
func (c *compiler) array(n *syntax.Array) Code {
	rt, items, at := c.rt, c.exprs(spread(n.Items)), c.at(n)
	if c.shortcuts && len(items) == 1 {
		return quickArray(rt, items[0], at)
	}
	return func(f *Frame) (Value, error) {
		array := value.MakeArray(len(items))
		for _, item := range items {
			v, err := item(f)
			if err != nil {
				return null, at.Locate(err)
			}
			if err := rt.PushAll(array, v); err != nil {
				return null, at.Locate(err)
			}
		}
		return array.Value(), nil
	}
}

// A declaredEntry is `name := value` in an object literal. The variable is the
// entry itself: it is set where it stands, and earlier too if it is read while
// the object, in slot 0 of the literal's frame, lacks it.
//
// Spec: object.md#declarations-inside-a-literal
type declaredEntry struct {
	name    string
	initial Code
}

func objectIn(f *Frame) *value.Object { return f.Vars[0].Object() }

func (e *declaredEntry) initialise(f *Frame) (Value, error) {
	v, err := e.initial(f)
	if err == nil {
		objectIn(f).Set(e.name, v)
	}
	return v, err
}

func (c *compiler) loadEntry(e *declaredEntry, s slot) Code {
	initialise := c.deeper(e.initialise)
	return func(f *Frame) (Value, error) {
		f = s.frame(f)
		if v, ok := objectIn(f).Get(e.name); ok {
			return v, nil
		}
		return initialise(f)
	}
}

// Spec: object.md#making-an-object, object.md#parententry-
func (c *compiler) object(n *syntax.Object) Code {
	var parentCode Code
	if n.Parent != nil {
		parentCode = c.expr(n.Parent)
	}
	items := slices.DeleteFunc(slices.Clone(n.Items), isEmpty)
	rt, at, scope := c.rt, c.at(n), c.push()
	declared := map[syntax.Node]*declaredEntry{}
	for _, item := range items {
		if declaration, ok := asBinary(item, ":="); ok {
			name, ok := declaration.Left.(*syntax.Ident)
			if !ok {
				panic(c.errorAt(declaration, "the left side of := must be a name"))
			}
			declared[item] = &declaredEntry{name: name.Name}
			scope.declare(name.Name).entry = declared[item]
		}
	}
	entries := make([]Code, len(items))
	for i, item := range items {
		entries[i] = c.objectItem(item, declared[item])
	}
	c.pop()
	return func(f *Frame) (Value, error) {
		parent := rt.Classes[value.ObjectClass]
		if parentCode != nil {
			v, err := parentCode(f)
			if err != nil {
				return null, err
			}
			parent = v.Object()
			if parent == nil {
				return null, at.Annotate(value.WrongType("an object to inherit from", v))
			}
		}
		object, frame := value.NewObject(parent, len(entries)).Value(), rt.Frames.New(f, 1)
		frame.Vars[0] = object
		for _, entry := range entries {
			if _, err := entry(frame); err != nil {
				return null, at.Locate(err)
			}
		}
		rt.Frames.Release(frame)
		return object, nil
	}
}

// objectItem compiles code that adds an item's entries to the object in its frame.
func (c *compiler) objectItem(n syntax.Node, declared *declaredEntry) Code {
	rt := c.rt
	if declared != nil {
		declared.initial = c.expr(n.(*syntax.Binary).Right)
		return declared.initialise
	}
	if entry, ok := asBinary(n, ":"); ok { // avoids allocating the entry
		key, right := c.key(entry.Left), c.expr(entry.Right)
		return func(f *Frame) (Value, error) {
			k, v, err := both(f, key, right)
			if err != nil {
				return null, err
			}
			return null, rt.AddEntry(objectIn(f), k, v)
		}
	}
	code, at := c.expr(n), c.at(n)
	return func(f *Frame) (Value, error) {
		entries, err := code(f)
		if err != nil {
			return null, err
		}
		return null, at.Locate(rt.AddEntries(objectIn(f), entries))
	}
}
