package value

import (
	"iter"
	"maps"
	"slices"
)

// An Object maps strings to values in insertion order.
type Object struct {
	parent  *Object
	entries []entry        // a removed entry stays behind, Unset, until compaction
	index   map[string]int // only for an object too large to scan
	removed int32          // since the last compaction
	added   uint32         // in all, so that Stream notices a new key
}

type entry struct {
	key string
	val Value
}

// smallObject is the size up to which scanning beats hashing.
const smallObject = 8

// NewObject makes an empty object with room for size entries.
func NewObject(parent *Object, size int) *Object {
	return &Object{parent: parent, entries: make([]entry, 0, size)}
}

// Clone returns a shallow copy.
func (o *Object) Clone() *Object {
	clone := *o
	clone.entries, clone.index = slices.Clone(o.entries), maps.Clone(o.index)
	return &clone
}

// Parent is nil only for VALUE.
func (o *Object) Parent() *Object { return o.parent }

func (o *Object) Has(key string) bool { return o.find(key) != absent }

func (o *Object) Len() int { return len(o.entries) - int(o.removed) }

const absent = -1

func (o *Object) find(key string) int {
	if o.index != nil {
		if i, ok := o.index[key]; ok {
			return i
		}
		return absent
	}
	for i := range o.entries {
		if o.entries[i].key == key {
			return i
		}
	}
	return absent
}

func (o *Object) Get(key string) (Value, bool) {
	if i := o.find(key); i != absent {
		return o.entries[i].val, true
	}
	return Null, false
}

func (o *Object) Set(key string, v Value) {
	if i := o.find(key); i != absent {
		o.entries[i].val = v
		return
	}
	o.entries = append(o.entries, entry{key, v})
	o.added++
	if o.index != nil {
		o.index[key] = len(o.entries) - 1
	} else if len(o.entries) > smallObject {
		o.reindex()
	}
}

func (o *Object) Delete(key string) {
	i := o.find(key)
	if i == absent {
		return
	}
	o.entries[i] = entry{val: Unset}
	o.removed++
	delete(o.index, key)
	if o.index == nil || int(o.removed) > o.Len() {
		// The old slice is left intact for any loop that is walking it.
		o.entries = slices.DeleteFunc(slices.Clone(o.entries), func(e entry) bool { return e.val.IsUnset() })
		o.removed = 0
		o.reindex()
	}
}

func (o *Object) reindex() {
	o.index = nil
	if len(o.entries) > smallObject {
		o.index = make(map[string]int, 2*len(o.entries))
		for i, e := range o.entries {
			o.index[e.key] = i
		}
	}
}

// All yields the entries that the object has when the loop starts.
func (o *Object) All() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for _, e := range o.entries {
			if !e.val.IsUnset() && !yield(e.key, e.val) {
				return
			}
		}
	}
}

// Stream gives an item for each entry that the object has when the stream is
// read. Adding an entry meanwhile is an error, and so is removing one before
// the last item.
//
// Spec: object.md#calling-an-object
func (o *Object) Stream(item func(key string, v Value) Value) Value {
	return NewStream(func(yield Yield) error {
		added, length := o.added, o.Len()
		left := length
		for key, v := range o.All() {
			if err := yield(item(key, v)); err != nil {
				return err
			}
			left--
			const message = "an object gained or lost an entry while it was being streamed"
			switch {
			case left > 0 && (o.added != added || o.Len() != length):
				return Errorf(message)
			case o.added != added: // at the last entry
				return Unspecifiedf(message)
			}
		}
		return nil
	})
}
