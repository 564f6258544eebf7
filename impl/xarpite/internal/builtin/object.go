package builtin

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func objectRows() []section {
	type object = *value.Object
	set := onObject(func(e *env, o object, args []Value) (Value, error) {
		if len(args) != 2 {
			return null, value.Errorf("assigning to an object takes one key, not %d", len(args)-1)
		}
		return null, e.SetEntry(o, args[0], args[1])
	})
	return []section{
		spec("object.md#keys-and-values",
			fn("KEYS", "(object: STREAM<OBJECT>): STREAM<STRING>", 1, 1, keys),
			fn("VALUES", "(object: OBJECT): STREAM<VALUE>", 1, 1, values)),
		spec("object.md#invert",
			fn("INVERT", "(object: OBJECT<VALUE>): OBJECT<STRING>", 1, 1, invert)),
		spec("object.md#stream-and-to_object",
			fn("TO_OBJECT", "(stream: STREAM<[STRING; VALUE]>): OBJECT", 1, 1, unary((*ops.Runtime).ToObject))),
		spec("object.md#objectkey",
			hook(value.ObjectClass, "_._", "(key: STRING): VALUE", 1, 1, anyProperty)),
		spec("object.md#objectkey--value",
			hook(value.ObjectClass, "_._=_", "(key: STRING; value: VALUE): NULL", 2, 2, set)),
		spec("object.md#reading",
			hook(value.ObjectClass, "_(__)", "([keys: STREAM<STRING>]): STREAM<VALUE>", 0, many, onObject((*env).CallObject))),
		spec("object.md#writing",
			hook(value.ObjectClass, "_(__)=_", "(key: STRING; value: VALUE): NULL", 0, many, set)),
		spec("override.md#the-hooks-of-the-built-in-types",
			hook(value.ObjectClass, "_[__]", "(argument; ...): FUNCTION", 0, many, bindObject),
			hook(value.ObjectClass, "&_", "(): STRING", 0, 0, onObject(func(e *env, o object, _ []Value) (Value, error) {
				text, err := e.TextOfEntries(o)
				return value.Text(text), err
			})),
			hook(value.ObjectClass, "?_", "(): BOOLEAN", 0, 0, onObject(func(_ *env, o object, _ []Value) (Value, error) { return value.Bool(o.Len() > 0), nil }))),
		spec("object.md#length",
			hook(value.ObjectClass, "$#_", "(): INT", 0, 0, onObject(func(_ *env, o object, _ []Value) (Value, error) { return value.Count(o.Len()), nil }))),
		spec("object.md#merging",
			hook(value.ObjectClass, "_+_", "(other: OBJECT): OBJECT", 1, 1, onObject(merge))),
		spec("comparison.md#containment",
			hook(value.ObjectClass, "_@_", "(key: STRING): BOOLEAN", 1, 1, onObject(func(e *env, o object, args []Value) (Value, error) {
				key, err := e.TextOf(args[0])
				return value.Bool(o.Has(key)), err
			}))),
		spec("object.md#removing-entries",
			hook(value.ObjectClass, "_-=_", "(keys: STREAM<STRING>[; accessor]): NULL", 1, 2, onObject(deleteKeys))),
	}
}

// bindObject is object[args]. Unlike the partial application of a function, it
// passes every argument by value.
func bindObject(e *env, args []Value) (Value, error) {
	object, bound := args[0], slices.Clone(args[1:])
	return value.NewNative(func(rest []Value) (Value, error) {
		return e.Call(object, slices.Concat(bound, rest)...)
	}), nil
}

func keys(e *env, args []Value) (Value, error) {
	return e.FlatMap(args[0], func(item Value) (Value, error) {
		o := item.Object()
		if o == nil {
			// Not errUsage: inside a stream, this may happen after KEYS has returned.
			return null, e.globals["KEYS"].row.usageError("KEYS")
		}
		e.NoteAllKeys(o)
		names := make([]Value, 0, o.Len())
		for key := range o.All() {
			names = append(names, value.Text(key))
		}
		return value.StreamOf(names), nil
	})
}

func values(e *env, args []Value) (Value, error) {
	o := args[0].Object()
	if o == nil {
		return null, errUsage
	}
	e.NoteAllKeys(o)
	return o.Stream(func(_ string, v Value) Value { return v }), nil
}

func invert(e *env, args []Value) (Value, error) {
	o := args[0].Object()
	if o == nil {
		return null, errUsage
	}
	e.NoteAllKeys(o)
	inverse := e.NewObject(o.Len())
	for key, v := range o.All() {
		if err := e.SetEntry(inverse, v, value.Text(key)); err != nil {
			return null, err
		}
	}
	if inverse.Len() < o.Len() { // which key a repeated value keeps is left open
		e.Scheduler.Unspecified()
	}
	return inverse.Value(), nil
}

func merge(e *env, o *value.Object, args []Value) (Value, error) {
	other := args[0].Object()
	if other == nil {
		return null, value.Errorf("OBJECT + %s is not defined", args[0].TypeName())
	}
	return e.Merge(o, other).Value(), nil
}

func deleteKeys(e *env, o *value.Object, args []Value) (Value, error) {
	return null, e.eachText(args[0], func(key string) error {
		o.Delete(key)
		return nil
	})
}
