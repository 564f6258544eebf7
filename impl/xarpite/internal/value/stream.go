package value

import "math"

// Yield receives one item. An error ends the iteration and passes up through it.
type Yield func(Value) error

// A Stream is a lazy, repeatable sequence that pushes its items.
type Stream struct{ each func(Yield) error }

func NewStream(each func(Yield) error) Value { return Of(&Stream{each}) }

// StreamOf streams items, which must not change afterwards.
func (rt *Runtime) StreamOf(items []Value) Value {
	return rt.Sequence(func() int { return len(items) }, func(i int) Value { return items[i] })
}

// Sequence streams at(0), at(1) and so on, asking for the length at every step.
func (rt *Runtime) Sequence(length func() int, at func(int) Value) Value {
	return NewStream(func(yield Yield) error {
		for i := 0; i < length(); i++ {
			if err := rt.Poll(); err != nil {
				return err
			}
			if err := yield(at(i)); err != nil {
				return err
			}
		}
		return nil
	})
}

// Each yields the items of a stream, or any other value itself.
func (rt *Runtime) Each(v Value, yield Yield) error {
	if s, ok := v.ref.(*Stream); ok {
		return rt.iterate(s, yield)
	}
	return yield(v)
}

func (rt *Runtime) iterate(s *Stream, yield Yield) error {
	if rt.stack.depth >= rt.stack.limit {
		return rt.Deeper(func() error { return s.each(yield) })
	}
	rt.stack.depth++
	err := s.each(yield)
	rt.stack.depth--
	return err
}

// A Stop unwinds a stream whose reader has had enough.
type Stop struct{ sent bool }

func (*Stop) Error() string { return "yield was called after its reader had finished" }

// EachWhile is Each for a reader that may have had enough.
func (rt *Runtime) EachWhile(v Value, yield func(Value) (more bool, err error)) error {
	enough := new(Stop)
	err := rt.Each(v, func(item Value) error {
		if enough.sent { // a generator's other coroutines have not heard yet
			return enough
		}
		more, err := yield(item)
		if err == nil && !more {
			enough.sent = true
			return enough
		}
		return err
	})
	if err == error(enough) {
		return nil
	}
	return err
}

// Drain runs a stream for its side effects.
func (rt *Runtime) Drain(v Value) error {
	if s, ok := v.ref.(*Stream); ok {
		return rt.iterate(s, func(Value) error { return nil })
	}
	return nil
}

// ToArray is the .[] operator.
func (rt *Runtime) ToArray(v Value) (Value, error) {
	a := new(Array)
	return Of(a), rt.Each(v, a.Push)
}

// Collect returns the items of a stream.
func (rt *Runtime) Collect(v Value) ([]Value, error) {
	var a Array
	err := rt.Each(v, a.Push)
	return a.Items(), err
}

// Resolve runs a stream once and returns a stream of the items that it gave.
func (rt *Runtime) Resolve(v Value) (Value, error) {
	if !v.IsStream() {
		return v, nil
	}
	items, err := rt.Collect(v)
	return rt.StreamOf(items), err
}

// Map applies f to a single value at once, and to a stream's items lazily.
func (rt *Runtime) Map(v Value, f func(Value) (Value, error)) (Value, error) {
	return rt.transform(v, f, func(result Value, yield Yield) error { return yield(result) })
}

// FlatMap is Map that splices in the streams that f returns.
func (rt *Runtime) FlatMap(v Value, f func(Value) (Value, error)) (Value, error) {
	return rt.transform(v, f, rt.Each)
}

func (rt *Runtime) transform(v Value, f func(Value) (Value, error), emit func(Value, Yield) error) (Value, error) {
	if !v.IsStream() {
		return f(v)
	}
	return NewStream(func(yield Yield) error {
		return rt.Each(v, func(item Value) error {
			result, err := f(item)
			if err != nil {
				return err
			}
			return emit(result, yield)
		})
	}), nil
}

// Range is from .. to, which may count down, or from ~ to if it is not closed.
func (rt *Runtime) Range(from, to Value, closed bool) (Value, error) {
	first, isInt := from.AsInt()
	last, bothInt := to.AsInt()
	characters := !isInt || !bothInt
	if characters {
		a, _ := from.ref.(*String)
		b, _ := to.ref.(*String)
		if a == nil || b == nil || a.Len() != 1 || b.Len() != 1 {
			return Null, Throwf("Range operator requires both operands to be integers or single-character strings")
		}
		first, last = int32(a.UnitAt(0)), int32(b.UnitAt(0))
	}
	count, step := int64(last)-int64(first), int32(1)
	if closed {
		if count < 0 {
			count, step = -count, -1
		}
		count++
	}
	return NewStream(func(yield Yield) error {
		n := first
		for range count {
			item := Int(n)
			if characters {
				item = Unit(uint16(n))
			}
			if err := rt.Poll(); err != nil {
				return err
			}
			if err := yield(item); err != nil {
				return err
			}
			n += step
		}
		return nil
	}), nil
}

// Loop is the endless stream of NULL.
func (rt *Runtime) Loop() Value {
	return rt.Sequence(func() int { return math.MaxInt }, func(int) Value { return Null })
}
