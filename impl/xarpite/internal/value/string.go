package value

import (
	"slices"
	"strconv"
	"unsafe"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// A String is immutable text in WTF-8, indexed by UTF-16 unit.
type String struct {
	text   string
	length int32 // in units; 0 until it is first needed
	extra  *stringExtra
}

// stringExtra is what only indexed or repeatedly extended strings need.
type stringExtra struct {
	units  []uint16 // text in UTF-16, if it is not ASCII and has been indexed
	buffer *growBuffer
	offset int // of text in buffer
}

// A growBuffer lets a chain of concatenations share memory: the string that
// reaches an end of the used part may write beyond it. Bytes within the used
// part never change, which is what makes it safe to view them as strings.
type growBuffer struct {
	bytes      []byte
	start, end int
}

// shortString is the size below which copying beats keeping a growBuffer.
const shortString = 256

// Text makes a string value from WTF-8.
func Text(s string) Value { return Of(&String{text: s}) }

// Unit makes a string of one UTF-16 unit.
func Unit(u uint16) Value { return Text(wtf8.Encode(u)) }

func (s *String) String() string { return s.text }

// Len returns the length in UTF-16 units.
func (s *String) Len() int {
	if s.length == 0 {
		s.length = int32(wtf8.Len(s.text))
	}
	return int(s.length)
}

func (s *String) units() []uint16 {
	if s.extra == nil {
		s.extra = &stringExtra{}
	}
	if s.extra.units == nil {
		s.extra.units = wtf8.AppendUnits(make([]uint16, 0, s.Len()), s.text)
	}
	return s.extra.units
}

// UnitAt returns the unit at index i, which must be in range.
func (s *String) UnitAt(i int) uint16 {
	if s.Len() == len(s.text) {
		return uint16(s.text[i])
	}
	return s.units()[i]
}

// Slice returns the units from i up to j.
func (s *String) Slice(i, j int) Value {
	if s.Len() == len(s.text) {
		return Of(&String{text: s.text[i:j], length: int32(j - i)})
	}
	// A long slice shares text and index, so that eating a string from one end is linear.
	if dropped := s.Len() - (j - i); dropped < j-i {
		if text, ok := wtf8.Trim(s.text, i, s.Len()-j); ok {
			part := &String{text: text, length: int32(j - i)}
			if s.extra != nil && s.extra.units != nil {
				part.extra = &stringExtra{units: s.extra.units[i:j:j]}
			}
			return Of(part)
		}
	}
	return Text(wtf8.Encode(s.units()[i:j]...))
}

// At returns the one-unit string at i, or NULL out of range.
func (s *String) At(i int) Value {
	if i < 0 || i >= s.Len() {
		return Null
	}
	return s.Slice(i, i+1)
}

// Concat joins two strings in amortised time proportional to the shorter.
func Concat(a, b *String) (*String, error) {
	size := len(a.text) + len(b.text)
	switch {
	case size > MaxBytes:
		return nil, TooLong()
	case a.text == "":
		return b, nil
	case b.text == "":
		return a, nil
	case wtf8.StartsLow(b.text): // a's last bytes may change, so nothing can be shared
		bytes := wtf8.Append(append(make([]byte, 0, size), a.text...), b.text)
		return &String{text: unsafe.String(&bytes[0], len(bytes)), length: int32(a.Len() + b.Len())}, nil
	case size < shortString:
		return &String{text: a.text + b.text}, nil
	}
	joined := &String{length: int32(a.Len() + b.Len()), extra: &stringExtra{}}
	x := joined.extra
	if buffer := a.grown(); buffer != nil && a.extra.offset+len(a.text) == buffer.end && len(b.text) <= len(buffer.bytes)-buffer.end {
		buffer.end += copy(buffer.bytes[buffer.end:], b.text)
		x.buffer, x.offset = buffer, a.extra.offset
	} else if buffer := b.grown(); buffer != nil && b.extra.offset == buffer.start && len(a.text) <= buffer.start {
		buffer.start -= len(a.text)
		copy(buffer.bytes[buffer.start:], a.text)
		x.buffer, x.offset = buffer, buffer.start
	} else {
		room := 0
		if a.grown() != nil || b.grown() != nil {
			room = size / 2 // a second concatenation suggests a loop
		}
		x.buffer, x.offset = &growBuffer{make([]byte, size+2*room), room, room + size}, room
		copy(x.buffer.bytes[room:], a.text)
		copy(x.buffer.bytes[room+len(a.text):], b.text)
	}
	joined.text = unsafe.String(&x.buffer.bytes[x.offset], size)
	if a.extra != nil && a.extra.units != nil {
		// Hand the index on, so that a loop that both appends and indexes stays linear.
		x.units, a.extra.units = wtf8.AppendUnits(a.extra.units, b.text), slices.Clip(a.extra.units)
	}
	return joined, nil
}

// A Joiner concatenates the strings of a few values. Short ones gather in its
// own buffer; a long one goes through Concat, which may not need to copy it.
type Joiner struct {
	joined  *String
	size    int
	pending [shortString / 2]byte
}

func (j *Joiner) Add(rt *Runtime, v Value) error {
	if n, ok := v.AsInt(); ok && j.size+len("-2147483648") <= len(j.pending) {
		j.size = len(strconv.AppendInt(j.pending[:j.size], int64(n), 10))
		return nil
	}
	s, err := rt.ToString(v)
	if err != nil {
		return err
	}
	if j.size+len(s.text) <= len(j.pending) {
		j.size = len(wtf8.Append(j.pending[:j.size], s.text))
		return nil
	}
	if _, err = j.Value(); err == nil {
		j.joined, err = Concat(j.joined, s)
	}
	return err
}

// Value returns all that has been added.
func (j *Joiner) Value() (_ Value, err error) {
	s := &String{text: string(j.pending[:j.size])}
	if j.joined != nil {
		s, err = Concat(j.joined, s)
	}
	j.joined, j.size = s, 0
	return Of(s), err
}

func (s *String) grown() *growBuffer {
	if s.extra == nil {
		return nil
	}
	return s.extra.buffer
}

// A Builder assembles a string, within MaxBytes.
type Builder struct{ bytes []byte }

func (b *Builder) Add(parts ...string) error {
	for _, s := range parts {
		if len(b.bytes)+len(s) > MaxBytes {
			return TooLong()
		}
		if len(s) > cap(b.bytes)-len(b.bytes) { // append alone grows a large slice by only a quarter
			b.bytes = slices.Grow(b.bytes, max(len(s), len(b.bytes)))
		}
		b.bytes = wtf8.Append(b.bytes, s)
	}
	return nil
}

func (b *Builder) Len() int       { return len(b.bytes) }
func (b *Builder) String() string { return string(b.bytes) }
func (b *Builder) Value() Value   { return Text(b.String()) }
