package value

import (
	"unsafe"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// A String is immutable text in WTF-8, indexed by UTF-16 unit.
//
// A short one is only the address and the size of its bytes, and is measured
// whenever it is indexed. A long one points to a longString, which caches its
// length and its UTF-16 form. A plain Go string inside a Value would cost an
// allocation for each string.
//
// Spec: string.md#indexing
type String Value

const (
	longSize = 64 // in bytes
	longTag  = stringTag | 1<<32
)

type longString struct {
	text   string
	length int32    // in units; 0 until it is first needed
	offset int32    // of text in buffer
	units  []uint16 // text in UTF-16, if it is not ASCII and has been indexed
	buffer *growBuffer
}

// Text makes a string value from WTF-8.
func Text(text string) Value {
	if len(text) >= longSize {
		return (&longString{text: text}).value()
	}
	return Value{unsafe.Pointer(unsafe.StringData(text)), stringTag | uint64(len(text))}
}

func (l *longString) value() Value { return Value{unsafe.Pointer(l), longTag} }

// Unit makes a string of one UTF-16 unit.
func Unit(u uint16) Value { return Text(wtf8.Encode(u)) }

// AsText returns the WTF-8 of a string.
func (v Value) AsText() (string, bool) {
	switch v.word >> 32 {
	case stringTag >> 32:
		return unsafe.String((*byte)(v.ref), uint32(v.word)), true
	case longTag >> 32:
		return (*longString)(v.ref).text, true
	case messageTag >> 32:
		return (*message)(v.ref).read(), true
	}
	return "", false
}

func (s String) Text() string {
	text, _ := Value(s).AsText()
	return text
}

func (s String) long() *longString { return (*longString)(Value(s).refIf(longTag)) }

// Len returns the length in UTF-16 units.
func (s String) Len() int {
	l := s.long()
	if l == nil {
		return wtf8.Len(s.Text())
	}
	if l.length == 0 {
		l.length = int32(wtf8.Len(l.text))
	}
	return int(l.length)
}

// units returns the text in UTF-16. A short string puts it in scratch.
func (s String) units(scratch []uint16) []uint16 {
	l := s.long()
	if l == nil {
		return wtf8.AppendUnits(scratch, s.Text())
	}
	if l.units == nil {
		l.units = wtf8.AppendUnits(make([]uint16, 0, s.Len()), l.text)
	}
	return l.units
}

// UnitAt returns the unit at index i, which must be in range.
func (s String) UnitAt(i int) uint16 { return s.units(nil)[i] }

// At returns the one-unit string at i, or NULL out of range.
func (s String) At(i int) Value {
	length := s.Len()
	if i < 0 || i >= length {
		return Null
	}
	return s.slice(i, i+1, length)
}

// Slice returns the units from i up to j. It takes time in proportion to what
// it keeps or to what it drops, whichever is less, so that both indexing a
// string and shortening it step by step from one end are linear.
func (s String) Slice(i, j int) Value { return s.slice(i, j, s.Len()) }

func (s String) slice(i, j, length int) Value {
	text := s.Text()
	if length == len(text) { // ASCII
		return textOfLength(text[i:j], j-i, nil)
	}
	if dropped := length - (j - i); dropped < j-i {
		if rest, whole := wtf8.Trim(text, i, length-j); whole {
			return textOfLength(rest, j-i, s.knownUnits(i, j))
		}
	}
	var scratch [longSize]uint16
	return Text(wtf8.Encode(s.units(scratch[:0])[i:j]...))
}

// knownUnits returns the units from i up to j, or nil if s has not cached them.
func (s String) knownUnits(i, j int) []uint16 {
	if l := s.long(); l != nil && l.units != nil {
		return l.units[i:j:j]
	}
	return nil
}

// textOfLength is Text for a caller that knows the length, and perhaps the units.
func textOfLength(text string, length int, units []uint16) Value {
	v := Text(text)
	if l := String(v).long(); l != nil {
		l.length, l.units = int32(length), units
	}
	return v
}
