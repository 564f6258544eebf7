package ops

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// NewObject makes an empty object of OBJECT with room for size entries.
func (rt *Runtime) NewObject(size int) *value.Object {
	return value.NewObject(rt.Classes[value.ObjectClass], size)
}

// GetEntry is object.key without the hook.
func (rt *Runtime) GetEntry(o *value.Object, key Value) (Value, error) {
	name, err := rt.TextOf(key)
	v, _ := o.Get(name)
	return v, err
}

// SetEntry is object.key = v without the hook.
func (rt *Runtime) SetEntry(o *value.Object, key, v Value) error {
	name, err := rt.TextOf(key)
	if err != nil {
		return err
	}
	o.Set(name, v)
	return nil
}

// CallObject is object() and object(keys) without the hook.
//
// Spec: object.md#calling-an-object
func (rt *Runtime) CallObject(o *value.Object, args []Value) (Value, error) {
	switch {
	case len(args) == 0:
		rt.NoteAllKeys(o)
		return o.Stream(func(key string, v Value) Value { return value.ArrayOf(value.Text(key), v) }), nil
	case len(args) > 1:
		return null, oneIndexAtMost("an object", args)
	case args[0].IsStream():
		return rt.Map(args[0], func(key Value) (Value, error) { return rt.GetEntry(o, key) })
	}
	return rt.GetEntry(o, args[0])
}

// Merge copies the entries of objects, later ones winning, into a plain object.
//
// Spec: object.md#merging
func (rt *Runtime) Merge(objects ...*value.Object) *value.Object {
	merged := rt.NewObject(objects[0].Len())
	for _, o := range objects {
		rt.NoteAllKeys(o)
		for key, v := range o.All() {
			merged.Set(key, v)
		}
	}
	return merged
}

// AddEntry stores an entry of a literal, whose key does not go through the &_ hook.
//
// Spec: object.md#what-an-entry-is
func (rt *Runtime) AddEntry(o *value.Object, key, v Value) error {
	name, err := rt.TextWithoutHooks(key)
	o.Set(name, v)
	return err
}

// AddEntries stores each key-and-value array of a stream.
func (rt *Runtime) AddEntries(o *value.Object, entries Value) error {
	return rt.Each(entries, func(item Value) error {
		key, v, ok := item.AsEntry()
		if !ok {
			return value.Errorf("an object's entry must be an array of a key and a value, not %s", rt.TextForMessage(item))
		}
		return rt.AddEntry(o, key, v)
	})
}

// ToObject is stream.{}.
//
// Spec: object.md#stream-and-to_object
func (rt *Runtime) ToObject(entries Value) (Value, error) {
	o := rt.NewObject(0)
	return o.Value(), rt.AddEntries(o, entries)
}
