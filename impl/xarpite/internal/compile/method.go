package compile

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A finder finds the method that the right side of :: means for a receiver.
type finder func(f *Frame, receiver Value) (ops.Method, error)

func (c *compiler) finder(n *syntax.Binary) finder {
	var find finder
	switch right := n.Right.(type) {
	case *syntax.Ident:
		find = c.namedMethod(right)
	case *syntax.Block:
		function := c.expr(right)
		find = func(f *Frame, _ Value) (ops.Method, error) {
			v, err := function(f)
			return ops.Method{Function: v}, err
		}
	default:
		panic(c.errorAt(n.Right, "a method's name or a function in ( ) must follow %s", n.Op))
	}
	if n.Op == "::" {
		return find
	}
	nothing := ops.Method{Bound: true, Function: value.NewDeferred(func([]value.Formula) (Value, error) { return null, nil })}
	return func(f *Frame, receiver Value) (ops.Method, error) {
		if receiver.IsNull() {
			return nothing, nil
		}
		return find(f, receiver)
	}
}

// namedMethod tries an extension in a variable, the receiver's own methods and
// its fallback, then mounted extensions, and last the built-in ones.
//
// Spec: method.md#priority
func (c *compiler) namedMethod(n *syntax.Ident) finder {
	rt, key, mounts := c.rt, "::"+n.Name, c.mounts()
	var declared Code
	if v, s := c.resolve(key); v != nil {
		declared = c.load(&syntax.Ident{At: n.At, Name: key}, v, s)
	}
	global, _ := c.globals.Lookup(key)
	return func(f *Frame, receiver Value) (ops.Method, error) {
		if declared != nil {
			entries, err := declared(f)
			if err != nil {
				return ops.Method{}, err
			}
			if method, found := extension(rt, entries, receiver); found {
				return method, nil
			}
		}
		if method, found, err := rt.FindMethod(receiver, n.Name); found || err != nil {
			return method, err
		}
		for m := mounts.latest; m != nil; m = m.earlier {
			entries, _ := mounts.object(m, f).Get(key)
			if method, found := extension(rt, entries, receiver); found {
				return method, nil
			}
		}
		if method, found := extension(rt, global.Value, receiver); found {
			return method, nil
		}
		return ops.Method{}, rt.MethodNotFound(receiver, n.Name)
	}
}

// extension picks the first function for receiver from one entry of a class and
// a function, or from an array of such entries.
//
// Spec: method.md#extension-functions
func extension(rt *ops.Runtime, definition, receiver Value) (ops.Method, bool) {
	array := definition.Array()
	if array == nil {
		return ops.Method{}, false
	}
	entries := array.Items()
	if array.At(0).Array() == nil {
		entries = []Value{definition}
	}
	for _, entry := range entries {
		if class, function, ok := entry.AsEntry(); ok && rt.InstanceOf(receiver, class) {
			return ops.Method{Function: function}, true
		}
	}
	return ops.Method{}, false
}

// Spec: method.md#partial-application-and-references
func (c *compiler) methodReference(n *syntax.Binary) Code {
	rt, left, find, at := c.rt, c.expr(n.Left), c.finder(n), c.at(n)
	return func(f *Frame) (Value, error) {
		receiver, err := left(f)
		if err != nil {
			return null, err
		}
		method, err := find(f, receiver)
		if err != nil {
			return null, at.Annotate(err)
		}
		if receiver.IsNull() && n.Op == "?::" { // unlike the call itself, this evaluates its arguments
			return value.NewNative(func([]Value) (Value, error) { return null, nil }), nil
		}
		if method.Bound {
			return rt.Bind(method.Function, nil), nil
		}
		return rt.Bind(method.Function, value.Formulas(receiver)), nil
	}
}

// methodCall is a method reference and a call, without the function in between.
//
// Spec: method.md#calling-a-method
func (c *compiler) methodCall(n *syntax.Call, member *syntax.Binary) Code {
	rt, left, find, args, at := c.rt, c.expr(member.Left), c.finder(member), c.arguments(n.Args), c.at(n)
	quick := c.shortcuts
	return func(f *Frame) (Value, error) {
		receiver, err := left(f)
		if err != nil {
			return null, err
		}
		method, err := find(f, receiver)
		if err != nil {
			return null, at.Annotate(err)
		}
		leading := []Value{receiver}
		if method.Bound {
			leading = nil
		}
		var v Value
		if function := method.Function.Function(); quick && canEnter(function) {
			v, err = enter(rt, function, leading, f, args)
		} else {
			v, err = apply(rt, method.Function, leading, f, args)
		}
		return v, at.Annotate(err)
	}
}
