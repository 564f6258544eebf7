package compile

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// spread lists the items of a literal. It reads them at once and in order, so
// a comma between two is no more than a semicolon.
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

func (c *compiler) array(n *syntax.Array) Code {
	rt, items, at := c.rt, c.exprs(spread(n.Items)), c.at(n)
	return func(f *Frame) (Value, error) {
		result := value.NewArray(make([]Value, 0, len(items))...)
		array, _ := value.As[*value.Array](result)
		for _, item := range items {
			v, err := item(f)
			switch {
			case err != nil:
			case v.IsStream():
				err = rt.Each(v, array.Push)
			default:
				err = array.Push(v)
			}
			if err != nil {
				return null, at.Locate(err)
			}
		}
		return result, nil
	}
}

// A declaredEntry is `name := value` in an object literal. The variable is the
// entry itself: it is set where it stands, and earlier too if it is read while
// the object, in slot 0 of the literal's frame, lacks it.
type declaredEntry struct {
	name    string
	initial Code
}

func objectIn(f *Frame) *value.Object { return objectAt(slot{}, f) }

func (e *declaredEntry) initialise(f *Frame) (Value, error) {
	v, err := e.initial(f)
	if err == nil {
		objectIn(f).Set(e.name, v)
	}
	return v, err
}

func (e *declaredEntry) load(rt *value.Runtime, s slot) Code {
	initialise := rt.Guard(e.initialise)
	return func(f *Frame) (Value, error) {
		f = s.frame(f)
		if v, ok := objectIn(f).Get(e.name); ok {
			return v, nil
		}
		return initialise(f)
	}
}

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
		var parent *value.Object
		if parentCode != nil {
			v, err := parentCode(f)
			if err != nil {
				return null, err
			}
			if parent, _ = value.As[*value.Object](v); parent == nil {
				return null, at.Mark(value.WrongType("an object to inherit from", v))
			}
		}
		object, frame := value.Of(rt.NewObject(parent, len(entries))), rt.NewFrame(f, 1)
		frame.Vars[0] = object
		for _, entry := range entries {
			if _, err := entry(frame); err != nil {
				return null, at.Locate(err)
			}
		}
		rt.Release(frame)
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
	if entry, ok := asBinary(n, ":"); ok { // spares the array of two
		key, right := c.key(entry.Left), c.expr(entry.Right)
		return func(f *Frame) (Value, error) {
			k, v, err := both(f, key, right)
			if err != nil {
				return null, err
			}
			name, err := rt.EntryKey(k)
			objectIn(f).Set(name, v)
			return null, err
		}
	}
	code, at := c.expr(n), c.at(n)
	return func(f *Frame) (Value, error) {
		entries, err := code(f)
		if err != nil {
			return null, err
		}
		return null, at.Locate(rt.SetEntries(objectIn(f), entries))
	}
}
