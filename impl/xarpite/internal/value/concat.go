package value

import (
	"slices"
	"unsafe"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// A growBuffer lets a chain of concatenations share memory. Copying both sides
// each time would make the loop s = s & x quadratic.
//
// The used part is bytes[start:end]. A string that reaches one of its ends is
// extended by writing beyond that end.
// Bytes within the used part never change, so it is safe to view them as strings.
type growBuffer struct {
	bytes      []byte
	start, end int
}

// growSize is the size below which copying beats keeping a growBuffer.
const growSize = 256

// Concat joins two strings in amortised time proportional to the shorter.
func Concat(a, b String) (Value, error) {
	left, right := a.Text(), b.Text()
	size := len(left) + len(right)
	switch {
	case size > MaxBytes:
		return Null, TooLong()
	case left == "":
		return Value(b), nil
	case right == "":
		return Value(a), nil
	case wtf8.StartsLow(right): // left's last bytes may change, so nothing can be shared
		bytes := wtf8.Append(append(make([]byte, 0, size), left...), right)
		return textOfLength(unsafe.String(&bytes[0], len(bytes)), a.Len()+b.Len(), nil), nil
	case size < growSize:
		return Text(left + right), nil
	}
	buffer, offset := place(a, b)
	joined := &longString{
		text:   unsafe.String(&buffer.bytes[offset], size),
		length: int32(a.Len() + b.Len()),
		buffer: buffer, offset: int32(offset),
	}
	if l := a.long(); l != nil && l.units != nil {
		// Pass the cached units on, so that a loop that both appends and indexes stays linear.
		joined.units, l.units = wtf8.AppendUnits(l.units, right), slices.Clip(l.units)
	}
	return joined.value(), nil
}

// place puts a and b side by side in a buffer, and returns where they start.
func place(a, b String) (*growBuffer, int) {
	left, right := a.Text(), b.Text()
	room := 0
	if buffer, offset := a.sharedBuffer(); buffer != nil {
		if offset+len(left) == buffer.end && len(right) <= len(buffer.bytes)-buffer.end {
			buffer.end += copy(buffer.bytes[buffer.end:], right)
			return buffer, offset
		}
		room = (len(left) + len(right)) / 2 // a second concatenation suggests a loop
	}
	if buffer, offset := b.sharedBuffer(); buffer != nil {
		if offset == buffer.start && len(left) <= buffer.start {
			buffer.start -= len(left)
			copy(buffer.bytes[buffer.start:], left)
			return buffer, buffer.start
		}
		room = (len(left) + len(right)) / 2
	}
	end := room + len(left) + len(right)
	buffer := &growBuffer{make([]byte, end+room), room, end}
	copy(buffer.bytes[room:], left)
	copy(buffer.bytes[room+len(left):], right)
	return buffer, room
}

// sharedBuffer returns the buffer that s lies in, if it came from a concatenation.
func (s String) sharedBuffer() (buffer *growBuffer, offset int) {
	if l := s.long(); l != nil {
		return l.buffer, int(l.offset)
	}
	return nil, 0
}

// A Joiner concatenates a few strings. Short ones gather in its own buffer; a
// long one goes through Concat, which may not need to copy it.
type Joiner struct {
	joined  Value // NULL until there is something
	size    int
	pending [growSize / 2]byte
}

// Add appends s.
func (j *Joiner) Add(s String) error {
	if text := s.Text(); j.size+len(text) <= len(j.pending) {
		j.size = len(wtf8.Append(j.pending[:j.size], text))
		return nil
	}
	before, err := j.Value()
	if err != nil {
		return err
	}
	j.size = 0
	j.joined, err = Concat(String(before), s)
	return err
}

// Value returns all that has been added.
func (j *Joiner) Value() (Value, error) {
	rest := Text(string(j.pending[:j.size]))
	if j.joined.IsNull() {
		return rest, nil
	}
	return Concat(String(j.joined), String(rest))
}

// A Builder assembles a string, within MaxBytes.
type Builder struct{ bytes []byte }

// initialCapacity is enough for most lines of text.
const initialCapacity = 64

// Add appends parts, and joins a surrogate pair that two of them split.
func (b *Builder) Add(parts ...string) error {
	for _, s := range parts {
		if len(b.bytes)+len(s) > MaxBytes {
			return TooLong()
		}
		if len(s) > cap(b.bytes)-len(b.bytes) { // append alone grows a large slice by only a quarter
			b.bytes = slices.Grow(b.bytes, max(len(s), len(b.bytes), initialCapacity))
		}
		b.bytes = wtf8.Append(b.bytes, s)
	}
	return nil
}

func (b *Builder) Len() int       { return len(b.bytes) }
func (b *Builder) String() string { return string(b.bytes) }
func (b *Builder) Value() Value   { return Text(b.String()) }

// AddMark adds punctuation or a key, whose size the next Add will check.
func (b *Builder) AddMark(mark string) { b.bytes = append(b.bytes, mark...) }
