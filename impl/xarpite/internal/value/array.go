package value

import "slices"

// An Array is a mutable sequence with room to grow at both ends.
type Array struct {
	buffer  []Value // the items are buffer[start:]
	start   int32
	resizes uint16 // counts changes of length, and may wrap
	shared  bool   // the buffer is a stream's, and must be copied before it changes
}

// NewArray takes ownership of items.
func NewArray(items ...Value) Value { return (&Array{buffer: items}).Value() }

// MakeArray returns an empty array with room for size items. A small one is a
// single allocation, since programs make one for every line, entry and match.
func MakeArray(size int) *Array {
	switch {
	case size <= 2:
		small := new(struct {
			Array
			room [2]Value
		})
		small.buffer = small.room[:0]
		return &small.Array
	case size <= 6:
		small := new(struct {
			Array
			room [6]Value
		})
		small.buffer = small.room[:0]
		return &small.Array
	}
	return &Array{buffer: make([]Value, 0, size)}
}

// ArrayOf copies items.
func ArrayOf(items ...Value) Value {
	a := MakeArray(len(items))
	a.buffer = append(a.buffer, items...)
	return a.Value()
}

// SharedArray is ArrayOf for items that never change. They are copied when
// the array first changes: it has no room at either end to grow into.
func SharedArray(items []Value) Value {
	return (&Array{buffer: slices.Clip(items), shared: true}).Value()
}

// own copies a shared buffer, before a change.
func (a *Array) own() {
	if a.shared {
		a.buffer, a.shared = slices.Clone(a.buffer), false
	}
}

// Items returns the items to read, valid until the array next changes.
func (a *Array) Items() []Value { return a.buffer[a.start:] }
func (a *Array) Len() int       { return len(a.buffer) - int(a.start) }

// Resizes changes whenever the array gains or loses an element.
func (a *Array) Resizes() uint16 { return a.resizes }

// At returns the item at i, or NULL out of range.
func (a *Array) At(i int) Value {
	if items := a.Items(); uint(i) < uint(len(items)) {
		return items[i]
	}
	return Null
}

func (a *Array) Set(i int, v Value) error {
	a.own()
	if items := a.Items(); uint(i) < uint(len(items)) {
		items[i] = v
		return nil
	}
	return Errorf("index %d is outside an array of length %d", i, a.Len())
}

func (a *Array) Push(v Value) error {
	if len(a.buffer) == cap(a.buffer) {
		if err := a.reallocate(0, a.Len()+2); err != nil {
			return err
		}
	}
	a.buffer = append(a.buffer, v)
	a.resizes++
	return nil
}

// Unshift puts items, in their order, before the first item.
func (a *Array) Unshift(items []Value) error {
	if int(a.start) < len(items) {
		if err := a.reallocate(a.Len()+len(items), min(cap(a.buffer)-len(a.buffer), a.Len())); err != nil {
			return err
		}
	}
	if len(items) > 0 {
		a.resizes++
	}
	a.start -= int32(len(items))
	copy(a.buffer[a.start:], items)
	return nil
}

func (a *Array) reallocate(before, after int) error {
	n := a.Len()
	if n >= MaxItems {
		return TooMany()
	}
	// Keep some room at the front, or adding at each end in turn would copy every time.
	before = max(before, min(int(a.start), n/2))
	buffer := make([]Value, before+n, before+n+min(after, MaxItems-n))
	copy(buffer[before:], a.Items())
	a.buffer, a.start, a.shared = buffer, int32(before), false
	return nil
}

// Remove deletes and returns the item at i, which must be in range.
func (a *Array) Remove(i int) Value {
	a.own()
	a.resizes++
	v := a.Items()[i]
	if i == 0 {
		a.buffer[a.start] = Null
		a.start++
	} else {
		a.buffer = slices.Delete(a.buffer, int(a.start)+i, int(a.start)+i+1)
	}
	return v
}

// IndexOf returns the first index of an item equal to v, or -1.
func (a *Array) IndexOf(v Value) int {
	return slices.IndexFunc(a.Items(), func(item Value) bool { return Equal(item, v) })
}

// AsEntry accepts an array of a key and a value.
func (v Value) AsEntry() (key, val Value, ok bool) {
	if a := v.Array(); a != nil && a.Len() == 2 {
		return a.At(0), a.At(1), true
	}
	return Null, Null, false
}
