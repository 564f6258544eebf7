// Package value holds Xarpite's values, the operators on them, and the Runtime
// in which one program runs.
package value

import (
	"math"
	"math/big"
)

// A Value is any Xarpite value; the zero Value is NULL. Numbers and booleans
// live in bits under an empty tag, so making one allocates nothing.
type Value struct {
	ref  any
	bits uint64
}

type (
	intTag    struct{}
	doubleTag struct{}
	boolTag   struct{}
	unsetTag  struct{}
)

// Reference lists the types that a Value can point to.
type Reference interface {
	*String | *Array | *Object | *Function | *Stream | *Regex | *Blob | *Promise | *Error | *big.Int
}

// A Blob is a sequence of bytes.
type Blob struct{ Bytes []byte }

var (
	Null Value
	// Unset fills a variable while its own initialiser runs. Programs never see it.
	Unset = Value{ref: unsetTag{}}
)

func Int(n int32) Value      { return Value{intTag{}, uint64(n)} }
func Double(x float64) Value { return Value{doubleTag{}, math.Float64bits(x)} }

func Bool(b bool) Value {
	if b {
		return Value{boolTag{}, 1}
	}
	return Value{boolTag{}, 0}
}

// Count is Int for a length or an index.
func Count(n int) Value { return Int(int32(n)) }

// Of wraps a reference.
func Of[T Reference](ref T) Value { return Value{ref: ref} }

// As unwraps a reference of the given type.
func As[T Reference](v Value) (T, bool) {
	ref, ok := v.ref.(T)
	return ref, ok
}

// Ref returns the reference in v, for a type switch.
func (v Value) Ref() any { return v.ref }

func (v Value) IsNull() bool { return v.ref == nil }

func (v Value) IsUnset() bool {
	_, ok := v.ref.(unsetTag)
	return ok
}

func (v Value) IsStream() bool {
	_, ok := v.ref.(*Stream)
	return ok
}

func (v Value) AsInt() (int32, bool) {
	_, ok := v.ref.(intTag)
	return int32(v.bits), ok
}

func (v Value) AsDouble() (float64, bool) {
	_, ok := v.ref.(doubleTag)
	return math.Float64frombits(v.bits), ok
}

func (v Value) AsBool() (b, ok bool) {
	_, ok = v.ref.(boolTag)
	return v.bits != 0, ok
}

// AsArithmetic accepts the numbers that have arithmetic: INT and DOUBLE.
func (v Value) AsArithmetic() (float64, bool) {
	if n, ok := v.AsInt(); ok {
		return float64(n), true
	}
	return v.AsDouble()
}

// AsNumber accepts a number of any type.
func (v Value) AsNumber() (float64, bool) {
	if n, ok := v.ref.(*big.Int); ok {
		x, _ := n.Float64()
		return x, true
	}
	return v.AsArithmetic()
}

// A Key is the same for two values exactly when == holds between them.
type Key struct {
	Value
	text string
}

func (v Value) Key() Key {
	switch x := v.ref.(type) {
	case *String:
		return Key{Of[*String](nil), x.text}
	case *big.Int:
		return Key{Of[*big.Int](nil), x.Text(16)}
	case *Regex:
		return Key{Of[*Regex](nil), x.String()}
	case doubleTag:
		if math.IsNaN(math.Float64frombits(v.bits)) {
			return Key{Value: Double(math.NaN())}
		}
	}
	return Key{Value: v}
}

// Equal is ==. Containers and functions are equal only to themselves.
func Equal(a, b Value) bool {
	switch x := a.ref.(type) {
	case intTag:
		n, ok := b.AsInt()
		return ok && n == int32(a.bits)
	case *String:
		y, ok := b.ref.(*String)
		return ok && x.text == y.text
	}
	return a.Key() == b.Key()
}
