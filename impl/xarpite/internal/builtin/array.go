package builtin

import (
	"cmp"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func arrayRows() []section {
	return []section{
		spec("array.md#stream-and-to_array",
			fn("TO_ARRAY", "(stream: STREAM<VALUE>): ARRAY<VALUE>", 1, 1, unary((*ops.Runtime).ToArray))),
		spec("array.md#intercalate",
			fn("INTERCALATE", "<T> (separator: ARRAY<T>; arrays: STREAM<ARRAY<T>>): ARRAY<T>", 2, 2, intercalate)),
		spec("array.md#array--items",
			hook(value.ArrayClass, "_+=_", "(items: STREAM<VALUE>[; accessor]): NULL", 1, 2, onArray(push))),
		spec("array.md#array---items",
			hook(value.ArrayClass, "_-=_", "(items: STREAM<VALUE>[; accessor]): NULL", 1, 2, onArray(removeItems))),
		spec("array.md#push-and-unshift",
			method(value.ArrayClass, "push", "(items: STREAM<VALUE>): NULL", 1, 1, onArray(push)),
			method(value.ArrayClass, "unshift", "(items: STREAM<VALUE>): NULL", 1, 1, onArray(unshift))),
		spec("array.md#pop-and-shift",
			method(value.ArrayClass, "pop", "(): VALUE", 0, 0, onArray(pop)),
			method(value.ArrayClass, "shift", "(): VALUE", 0, 0, onArray(shift))),
	}
}

// makeArrayCallable inserts a parent with a call hook between ARRAY and VALUE.
func makeArrayCallable(e *env) {
	callable := value.NewObject(e.Classes[value.ValueClass], 1)
	collect := fn("ARRAY", "(stream: STREAM<VALUE>): ARRAY<VALUE>", 2, 2, func(e *env, args []Value) (Value, error) { return e.ToArray(args[1]) })
	callable.Set("_(__)", collect.instantiate(e, "ARRAY").Value)
	e.Classes[value.ArrayClass] = value.NewObject(callable, 0)
}

func push(e *env, a *value.Array, args []Value) (Value, error) {
	e.Mutations++
	return null, e.PushAll(a, args[0])
}

// unshift keeps the items that a stream gave before it failed.
func unshift(e *env, a *value.Array, args []Value) (Value, error) {
	e.Mutations++
	if !args[0].IsStream() {
		return null, a.Unshift(args)
	}
	if !args[0].Stream().IsFixed { // it may look at the array, which may or may not have changed yet
		e.Scheduler.Unspecified()
	}
	items, err := e.Collect(args[0])
	return null, cmp.Or(a.Unshift(items), err)
}

func pop(e *env, a *value.Array, _ []Value) (Value, error)   { return e.removeEnd(a, a.Len()-1) }
func shift(e *env, a *value.Array, _ []Value) (Value, error) { return e.removeEnd(a, 0) }

func (e *env) removeEnd(a *value.Array, i int) (Value, error) {
	e.Mutations++
	if a.Len() == 0 {
		return null, value.Errorf("the array is empty")
	}
	return a.Remove(i), nil
}

func removeItems(e *env, a *value.Array, args []Value) (Value, error) {
	return null, e.Each(args[0], func(item Value) error {
		if i := a.IndexOf(item); i >= 0 {
			a.Remove(i)
		}
		return nil
	})
}

func intercalate(e *env, args []Value) (Value, error) {
	separator := args[0].Array()
	if separator == nil {
		return null, value.Throwf("First argument must be an array")
	}
	var joined []Value
	isFirst := true
	err := e.Each(args[1], func(item Value) error {
		a := item.Array()
		if a == nil {
			return value.Throwf("Stream elements must be arrays")
		}
		between := separator.Items()
		if isFirst {
			between, isFirst = nil, false
		}
		if len(joined)+len(between)+a.Len() > value.MaxItems {
			return value.TooMany()
		}
		joined = append(append(joined, between...), a.Items()...)
		return e.Scheduler.Charge(len(between))
	})
	return value.NewArray(slices.Clip(joined)...), err
}
