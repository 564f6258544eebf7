package ops

import (
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// Get is container.key.
//
// Spec: object.md#objectkey, array.md#property-access, string.md#indexing
func (rt *Runtime) Get(container, key Value) (Value, error) {
	switch container.Class() {
	case value.ObjectClass:
		if o := container.Object(); rt.inheritsPlain(o, "_._") {
			return rt.GetEntry(o, key)
		}
	case value.ArrayClass:
		i, err := rt.Round(key)
		return container.Array().At(i), err
	case value.StringClass:
		if regex := key.Regex(); regex != nil {
			return rt.MatchRegex(regex, container)
		}
		i, err := rt.Round(key)
		return value.String(container).At(i), err
	}
	return rt.Send(container, "_._", key)
}

// Set is container.key = v.
//
// Spec: object.md#objectkey--value, array.md#property-access
func (rt *Runtime) Set(container, key, v Value) error {
	switch container.Class() {
	case value.ObjectClass:
		if o := container.Object(); rt.inheritsPlain(o, "_._=_") {
			return rt.SetEntry(o, key, v)
		}
	case value.ArrayClass:
		return rt.setItem(container.Array(), key, v)
	case value.StringClass:
		return value.Errorf("a string cannot be changed")
	}
	_, err := rt.Send(container, "_._=_", key, v)
	return err
}

func (rt *Runtime) setItem(a *value.Array, index, v Value) error {
	i, err := rt.Round(index)
	if err != nil {
		return err
	}
	return a.Set(i, v)
}

// assignArray is array(index) = v, where args are the index and v.
//
// Spec: array.md#arrayindex--value
func (rt *Runtime) assignArray(a *value.Array, args []Value) error {
	if len(args) != 2 {
		return value.Errorf("assigning to an array takes one index, not %d", len(args)-1)
	}
	if args[1].IsStream() {
		return value.Errorf("array(index) = cannot store a stream; array.(index) = can")
	}
	return rt.setItem(a, args[0], args[1])
}

func oneIndexAtMost(callee string, args []Value) error {
	return value.Errorf("%s takes one argument at most, not %d; join several with commas", callee, len(args))
}

// A sequence is an array or a string.
type sequence interface {
	Len() int
	At(int) Value
}

// callSequence is array(indices) and string(indices).
//
// Spec: array.md#calling-an-array, string.md#stringindex
func callSequence[S sequence](rt *Runtime, s S, what string, args []Value) (Value, error) {
	switch {
	case len(args) == 0:
		return rt.Sequence(s.Len, s.At), nil
	case len(args) > 1:
		return null, oneIndexAtMost(what, args)
	case args[0].IsStream():
		return rt.Map(args[0], func(index Value) (Value, error) { return itemAt(rt, s, index) })
	}
	return itemAt(rt, s, args[0])
}

// itemAt counts from the end when the index is negative.
func itemAt[S sequence](rt *Runtime, s S, index Value) (Value, error) {
	i, err := rt.Round(index)
	if i < 0 {
		i += s.Len()
	}
	return s.At(i), err
}

// sliceArray is array[indices].
//
// Spec: array.md#subarrays-and-copies
func (rt *Runtime) sliceArray(a *value.Array, args []Value) (Value, error) {
	if len(args) == 0 {
		return value.ArrayOf(a.Items()...), nil
	}
	items, err := callSequence(rt, a, "an array", args)
	if err != nil {
		return null, err
	}
	if !args[0].IsStream() {
		return value.NewArray(items), nil
	}
	return rt.ToArray(items)
}

// sliceString is string[indices].
//
// Spec: string.md#stringindices
func (rt *Runtime) sliceString(s value.String, args []Value) (Value, error) {
	units, err := callSequence(rt, s, "a string", args)
	if err != nil {
		return null, err
	}
	return rt.ToString(units)
}

// Contains is item @ container.
//
// Spec: comparison.md#containment
func (rt *Runtime) Contains(item, container Value) (bool, error) {
	switch container.Class() {
	case value.ArrayClass:
		return container.Array().IndexOf(item) >= 0, nil
	case value.StringClass:
		return rt.occurs(item, value.String(container).Text())
	}
	result, err := rt.Send(container, "_@_", item)
	if err != nil {
		return false, err
	}
	return rt.ToBool(result)
}

func (rt *Runtime) occurs(item Value, text string) (bool, error) {
	if regex := item.Regex(); regex != nil {
		match, err := regex.First(text)
		return len(match) > 0, err
	}
	part, err := rt.TextOf(item)
	if wtf8.HasLone(part) {
		text, part = wtf8.Unpair(text), wtf8.Unpair(part)
	}
	return strings.Contains(text, part), err
}
