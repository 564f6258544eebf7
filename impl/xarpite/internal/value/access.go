package value

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// Get is container.key.
func (rt *Runtime) Get(container, key Value) (Value, error) {
	switch x := container.ref.(type) {
	case *Object:
		if rt.keeps(x, "_._") {
			return rt.GetEntry(x, key)
		}
	case *Array:
		i, err := rt.Round(key)
		return x.At(i), err
	case *String:
		if regex, ok := key.ref.(*Regex); ok {
			return rt.MatchRegex(regex, container)
		}
		i, err := rt.Round(key)
		return x.At(i), err
	}
	return rt.Send(container, "_._", key)
}

// Set is container.key = v.
func (rt *Runtime) Set(container, key, v Value) error {
	switch x := container.ref.(type) {
	case *Object:
		if rt.keeps(x, "_._=_") {
			return rt.SetEntry(x, key, v)
		}
	case *Array:
		return rt.SetItem(x, key, v)
	case *String:
		return Errorf("a string cannot be changed")
	}
	_, err := rt.Send(container, "_._=_", key, v)
	return err
}

// GetEntry is Get without the hook.
func (rt *Runtime) GetEntry(o *Object, key Value) (Value, error) {
	name, err := rt.ToText(key)
	v, _ := o.Get(name)
	return v, err
}

// SetEntry is Set without the hook.
func (rt *Runtime) SetEntry(o *Object, key, v Value) error {
	name, err := rt.ToText(key)
	if err == nil {
		o.Set(name, v)
	}
	return err
}

func oneIndexAtMost(callee string, args []Value) error {
	return Errorf("%s takes one argument at most, not %d; join several with commas", callee, len(args))
}

// CallObject is object() and object(keys), without the hook.
func (rt *Runtime) CallObject(o *Object, args []Value) (Value, error) {
	switch {
	case len(args) == 0:
		return o.Entries(), nil
	case len(args) > 1:
		return Null, oneIndexAtMost("an object", args)
	case !args[0].IsStream():
		return rt.GetEntry(o, args[0])
	}
	return rt.Map(args[0], func(key Value) (Value, error) { return rt.GetEntry(o, key) })
}

// A sequence is an array or a string.
type sequence interface {
	Len() int
	At(int) Value
}

// Index is array(index).
func (rt *Runtime) Index(a *Array, index Value) (Value, error) {
	if i, ok := index.AsInt(); ok && i >= 0 {
		return a.At(int(i)), nil
	}
	return rt.callSequence(a, "an array", []Value{index})
}

func (rt *Runtime) callSequence(s sequence, what string, args []Value) (Value, error) {
	switch {
	case len(args) == 0:
		return rt.Sequence(s.Len, s.At), nil
	case len(args) > 1:
		return Null, oneIndexAtMost(what, args)
	case !args[0].IsStream():
		return rt.index(s, args[0])
	}
	return rt.Map(args[0], func(index Value) (Value, error) { return rt.index(s, index) })
}

// index counts from the end when it is negative.
func (rt *Runtime) index(s sequence, index Value) (Value, error) {
	i, err := rt.Round(index)
	if i < 0 {
		i += s.Len()
	}
	return s.At(i), err
}

// slice is array[indices] and string[indices].
func (rt *Runtime) slice(container Value, args []Value) (Value, error) {
	a, isArray := container.ref.(*Array)
	if len(args) == 0 && isArray {
		return NewArray(slices.Clone(a.Items())...), nil
	}
	if len(args) == 0 {
		return container, nil
	}
	items, err := rt.Call(container, args...)
	switch {
	case err != nil:
		return Null, err
	case !isArray:
		return rt.Stringify(items)
	case !args[0].IsStream():
		return NewArray(items), nil
	}
	return rt.ToArray(items)
}

func (rt *Runtime) assignArray(a *Array, args []Value) error {
	if len(args) != 2 {
		return Errorf("assigning to an array takes one index, not %d", len(args)-1)
	}
	if args[1].IsStream() {
		return Errorf("array(index) = cannot store a stream; array.(index) = can")
	}
	return rt.SetItem(a, args[0], args[1])
}

// SetItem is array.(index) = v.
func (rt *Runtime) SetItem(a *Array, index, v Value) error {
	i, err := rt.Round(index)
	if err != nil {
		return err
	}
	return a.Set(i, v)
}

// Contains is item @ container.
func (rt *Runtime) Contains(item, container Value) (bool, error) {
	switch x := container.ref.(type) {
	case *Array:
		return x.IndexOf(item) >= 0, nil
	case *String:
		if regex, ok := item.ref.(*Regex); ok {
			matches, err := regex.Find(x.text, 1)
			return len(matches) > 0, err
		}
		part, err := rt.ToText(item)
		if wtf8.HasLone(part) {
			return strings.Contains(wtf8.Unpair(x.text), wtf8.Unpair(part)), err
		}
		return strings.Contains(x.text, part), err
	case *Object:
		if rt.keeps(x, "_@_") {
			return rt.HasEntry(x, item)
		}
	}
	result, err := rt.Send(container, "_@_", item)
	if err != nil {
		return false, err
	}
	return rt.ToBool(result)
}

// HasEntry is Contains without the hook.
func (rt *Runtime) HasEntry(o *Object, key Value) (bool, error) {
	name, err := rt.ToText(key)
	return o.find(name) >= 0, err
}
