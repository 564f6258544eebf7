// Package value holds Xarpite's data: the values, the frames that hold
// variables, and the errors that unwind a program. What the operators do with
// them is in package ops.
package value

import (
	"math"
	"math/big"
	"unsafe"
)

// A Value is any Xarpite value; the zero Value is NULL. It is two words, and
// making a number, a boolean or a short string allocates nothing.
//
// The top 16 bits of word are the class, and say what ref points to. A DOUBLE
// needs the whole word, so it is stored inverted: the small tags then belong to
// bit patterns of NaN, which Double never stores. Only this file, string.go and
// message.go know the layout, and every accessor checks the tag.
type Value struct {
	ref  unsafe.Pointer
	word uint64
}

const (
	classShift = 48

	intTag      = uint64(IntClass) << classShift
	bigTag      = uint64(BigClass) << classShift
	booleanTag  = uint64(BooleanClass) << classShift
	stringTag   = uint64(StringClass) << classShift
	regexTag    = uint64(RegexClass) << classShift
	arrayTag    = uint64(ArrayClass) << classShift
	objectTag   = uint64(ObjectClass) << classShift
	functionTag = uint64(FunctionClass) << classShift
	streamTag   = uint64(StreamClass) << classShift
	promiseTag  = uint64(PromiseClass) << classShift
	blobTag     = uint64(BlobClass) << classShift
	errorTag    = uint64(ErrorClass) << classShift

	unsetWord = 1
	nanBits   = 0x7FF8 << 48
)

var (
	Null Value
	// Unset fills a variable while its own initialiser runs. Programs never see it.
	Unset = Value{word: unsetWord}
)

// A Blob is a sequence of bytes.
type Blob struct{ Bytes []byte }

func Int(n int32) Value { return Value{word: intTag | uint64(uint32(n))} }

// Count is Int for a length or an index.
func Count(n int) Value { return Int(int32(n)) }

func Double(x float64) Value {
	if math.IsNaN(x) {
		return Value{word: ^uint64(nanBits)}
	}
	return Value{word: ^math.Float64bits(x)}
}

func Bool(b bool) Value {
	if b {
		return Value{word: booleanTag | 1}
	}
	return Value{word: booleanTag}
}

func Big(n *big.Int) Value       { return Value{unsafe.Pointer(n), bigTag} }
func (r *Regex) Value() Value    { return Value{unsafe.Pointer(r), regexTag} }
func (a *Array) Value() Value    { return Value{unsafe.Pointer(a), arrayTag} }
func (o *Object) Value() Value   { return Value{unsafe.Pointer(o), objectTag} }
func (f *Function) Value() Value { return Value{unsafe.Pointer(f), functionTag} }
func (s *Stream) Value() Value   { return Value{unsafe.Pointer(s), streamTag} }
func (p *Promise) Value() Value  { return Value{unsafe.Pointer(p), promiseTag} }
func (b *Blob) Value() Value     { return Value{unsafe.Pointer(b), blobTag} }
func (e *Error) Value() Value    { return Value{unsafe.Pointer(e), errorTag} }

// Each of these returns what v points to, or nil if v is of another class.

func (v Value) Big() *big.Int       { return (*big.Int)(v.refIf(bigTag)) }
func (v Value) Regex() *Regex       { return (*Regex)(v.refIf(regexTag)) }
func (v Value) Array() *Array       { return (*Array)(v.refIf(arrayTag)) }
func (v Value) Object() *Object     { return (*Object)(v.refIf(objectTag)) }
func (v Value) Function() *Function { return (*Function)(v.refIf(functionTag)) }
func (v Value) Stream() *Stream     { return (*Stream)(v.refIf(streamTag)) }
func (v Value) Promise() *Promise   { return (*Promise)(v.refIf(promiseTag)) }
func (v Value) Blob() *Blob         { return (*Blob)(v.refIf(blobTag)) }
func (v Value) NativeError() *Error { return (*Error)(v.refIf(errorTag)) }

func (v Value) refIf(tag uint64) unsafe.Pointer {
	if v.word != tag {
		return nil
	}
	return v.ref
}

// Class returns the built-in class of v; it is ObjectClass for every object.
func (v Value) Class() Class { return Class(min(v.word>>classShift, uint64(DoubleClass))) }

func (v Value) IsNull() bool   { return v.word == 0 }
func (v Value) IsUnset() bool  { return v.word == unsetWord }
func (v Value) IsStream() bool { return v.word == streamTag }

func (v Value) AsInt() (int32, bool) { return int32(v.word), v.word>>32 == intTag>>32 }

func (v Value) AsBool() (b, ok bool) { return v.word == booleanTag|1, v.word&^1 == booleanTag }

func (v Value) AsDouble() (float64, bool) {
	return math.Float64frombits(^v.word), v.Class() == DoubleClass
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
	if n := v.Big(); n != nil {
		x, _ := n.Float64()
		return x, true
	}
	return v.AsArithmetic()
}

// Size measures v for the budget of steps, in bytes, elements or entries.
func (v Value) Size() int {
	switch v.Class() {
	case StringClass:
		if v.word == messageTag { // measuring it here must not count as reading it
			return 0
		}
		return len(String(v).Text())
	case BigClass:
		return v.Big().BitLen()
	case ArrayClass:
		return v.Array().Len()
	case ObjectClass:
		return v.Object().Len()
	case BlobClass:
		return len(v.Blob().Bytes)
	}
	return 0
}

// Ints returns both operands if both are INTs.
func Ints(a, b Value) (x, y int32, ok bool) {
	return int32(a.word), int32(b.word), (a.word^intTag)>>32|(b.word^intTag)>>32 == 0
}
