package ops

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/scheduler"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// Each yields the items of a stream, or any other value itself.
//
// Spec: stream.md#evaluation
func (rt *Runtime) Each(v Value, yield Yield) error {
	s := v.Stream()
	if s == nil {
		return yield(v)
	}
	_, err := scheduler.Descend(rt.Scheduler, read, reading{rt, s, yield})
	return err
}

// A reading is the arguments of read, which a closure would put on the heap.
type reading struct {
	rt     *Runtime
	stream *value.Stream
	yield  Yield
}

func read(r reading) (Value, error) {
	if r.stream.Generate != nil {
		return null, r.stream.Generate(r.yield)
	}
	for _, item := range r.stream.Items {
		if err := r.rt.emit(item, r.yield); err != nil {
			return null, err
		}
	}
	return null, nil
}

// emit yields an item from the source of a stream. The source may be endless, so
// emit also checks for cancellation.
func (rt *Runtime) emit(item Value, yield Yield) error {
	if err := rt.Scheduler.Step(item); err != nil {
		return err
	}
	return yield(item)
}

// Sequence streams at(0), at(1) and so on, asking for the length at every step.
func (rt *Runtime) Sequence(length func() int, at func(int) Value) Value {
	return value.NewStream(func(yield Yield) error {
		for i := 0; i < length(); i++ {
			if err := rt.emit(at(i), yield); err != nil {
				return err
			}
		}
		return nil
	})
}

// elements is array(). What it gives if the array is resized meanwhile is left
// open. Here it goes on by index.
//
// Spec: array.md#array
func (rt *Runtime) elements(a *value.Array) Value {
	return value.NewStream(func(yield Yield) error {
		resizes := a.Resizes()
		for i := 0; i < a.Len(); i++ {
			if err := rt.emit(a.At(i), yield); err != nil {
				return err
			}
			rt.noteResize(a, resizes)
		}
		return nil
	})
}

// EachWhile is Each for a reader that may stop early. A generator can catch
// the stop, and yield again.
//
// Spec: stream.md#generate
func (rt *Runtime) EachWhile(v Value, yield func(Value) (more bool, err error)) error {
	return rt.eachUntil(&value.Stop{Catchable: true}, v, yield)
}

// FirstThatIs returns the first item whose truth is the wanted one.
func (rt *Runtime) FirstThatIs(wanted bool, v Value) (first Value, found bool, err error) {
	err = rt.eachUntil(&value.Stop{}, v, func(item Value) (bool, error) {
		truth, err := rt.ToBool(item)
		first, found = item, truth == wanted
		return !found, err
	})
	return first, found, err
}

func (rt *Runtime) eachUntil(stop *value.Stop, v Value, yield func(Value) (more bool, err error)) error {
	err := rt.Each(v, func(item Value) error {
		if stop.WasRaised { // a generator has caught it, and what this item does is left open
			rt.Scheduler.Unspecified()
		}
		more, err := yield(item)
		if err != nil || more {
			return err
		}
		stop.WasRaised = true
		return stop
	})
	if err == error(stop) {
		return nil
	}
	return err
}

// Drain runs a stream for its side effects.
func (rt *Runtime) Drain(v Value) error { return rt.Each(v, func(Value) error { return nil }) }

// PushAll appends the items of a stream, or any other value itself, to an array.
//
// Spec: array.md#streams-in-a-literal
func (rt *Runtime) PushAll(a *value.Array, v Value) error {
	if !v.IsStream() {
		return a.Push(v)
	}
	return rt.Each(v, a.Push)
}

// ToArray is stream.[].
//
// Spec: array.md#stream-and-to_array
func (rt *Runtime) ToArray(v Value) (Value, error) {
	if s := v.Stream(); s != nil && s.Generate == nil && len(s.Items) <= value.MaxItems {
		return value.SharedArray(s.Items), nil
	}
	a := value.MakeArray(0)
	return a.Value(), rt.PushAll(a, v)
}

// Collect returns the items of a stream, for the caller to keep or change.
func (rt *Runtime) Collect(v Value) ([]Value, error) {
	if s := v.Stream(); s != nil && s.Generate == nil {
		return slices.Clone(s.Items), nil
	}
	a := value.MakeArray(0)
	err := rt.PushAll(a, v)
	return a.Items(), err
}

// Resolve runs a stream once and returns a stream of the items that it gave.
//
// Spec: stream.md#resolution
func (rt *Runtime) Resolve(v Value) (Value, error) {
	if !v.IsStream() {
		return v, nil
	}
	items, err := rt.Collect(v)
	return value.StreamOf(items), err
}

// Map applies f to a single value at once, and to a stream's items lazily.
func (rt *Runtime) Map(v Value, f func(Value) (Value, error)) (Value, error) {
	return rt.transform(v, f, func(_ *Runtime, result Value, yield Yield) error { return yield(result) })
}

// FlatMap is Map that splices in the streams that f returns.
func (rt *Runtime) FlatMap(v Value, f func(Value) (Value, error)) (Value, error) {
	return rt.transform(v, f, (*Runtime).Each)
}

func (rt *Runtime) transform(v Value, f func(Value) (Value, error), pass func(*Runtime, Value, Yield) error) (Value, error) {
	if !v.IsStream() {
		return f(v)
	}
	return value.NewStream(func(yield Yield) error {
		return rt.Each(v, func(item Value) error {
			result, err := f(item)
			if err != nil {
				return err
			}
			return pass(rt, result, yield)
		})
	}), nil
}

// ClosedRange is from .. to, which may count down.
//
// Spec: stream.md#ranges
func (rt *Runtime) ClosedRange(from, to Value) (Value, error) {
	first, last, item, err := rangeEnds(from, to)
	if last < first {
		return rt.count(first, last-1, -1, item), err
	}
	return rt.count(first, last+1, +1, item), err
}

// HalfOpenRange is from ~ to, which never counts down.
//
// Spec: stream.md#ranges
func (rt *Runtime) HalfOpenRange(from, to Value) (Value, error) {
	first, end, item, err := rangeEnds(from, to)
	return rt.count(first, max(first, end), +1, item), err
}

// rangeEnds numbers two integers or two characters; item turns a number back.
//
// Spec: stream.md#ends-of-a-range
func rangeEnds(from, to Value) (first, last int64, item func(int32) Value, err error) {
	if x, y, ok := value.Ints(from, to); ok {
		return int64(x), int64(y), value.Int, nil
	}
	if !isCharacter(from) || !isCharacter(to) {
		return 0, 0, nil, value.Throwf("Range operator requires both operands to be integers or single-character strings")
	}
	first, last = int64(value.String(from).UnitAt(0)), int64(value.String(to).UnitAt(0))
	return first, last, func(n int32) Value { return value.Unit(uint16(n)) }, nil
}

func isCharacter(v Value) bool {
	text, _ := v.AsText()
	return wtf8.Len(text) == 1
}

func (rt *Runtime) count(first, end, step int64, item func(int32) Value) Value {
	return value.NewFixedStream(func(yield Yield) error {
		for n := first; n != end; n += step {
			if err := rt.emit(item(int32(n)), yield); err != nil {
				return err
			}
		}
		return nil
	})
}
