package ops

import (
	"math"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// ToBool is ?v.
//
// Spec: boolean.md#conversion
func (rt *Runtime) ToBool(v Value) (bool, error) {
	switch v.Class() {
	case value.BooleanClass:
		return v == value.Bool(true), nil
	case value.NullClass:
		return false, nil
	case value.IntClass, value.DoubleClass, value.BigClass:
		x, _ := v.AsNumber()
		return x != 0, nil
	case value.StringClass:
		return value.String(v).Text() != "", nil
	case value.ArrayClass:
		return v.Array().Len() != 0, nil
	case value.StreamClass:
		_, found, err := rt.FirstThatIs(true, v)
		return found, err
	}
	result, err := rt.convertByHook(v, "?_", (*Runtime).ToBoolean)
	return result == value.Bool(true), err
}

// ToBoolean is ToBool as a Value.
func (rt *Runtime) ToBoolean(v Value) (Value, error) {
	b, err := rt.ToBool(v)
	return value.Bool(b), err
}

// convertByHook calls a conversion hook, and converts whatever it returns in turn.
//
// Spec: override.md#conversions
func (rt *Runtime) convertByHook(v Value, hook string, convert func(*Runtime, Value) (Value, error)) (Value, error) {
	return rt.Scheduler.Nested(func() (Value, error) {
		result, err := rt.Send(v, hook)
		if err != nil {
			return null, err
		}
		return convert(rt, result)
	})
}

// ToNumber is +v.
//
// Spec: number.md#conversion-to-a-number
func (rt *Runtime) ToNumber(v Value) (Value, error) {
	switch v.Class() {
	case value.IntClass, value.DoubleClass, value.BigClass:
		return v, nil
	case value.NullClass, value.BooleanClass:
		if v == value.Bool(true) {
			return value.Int(1), nil
		}
		return value.Int(0), nil
	case value.StringClass:
		return rt.ParseNumber(value.String(v).Text())
	case value.StreamClass:
		return rt.total(v, rt.ToNumber)
	}
	return rt.convertByHook(v, "+_", (*Runtime).ToNumber)
}

// total adds up the measures of a stream's items.
func (rt *Runtime) total(stream Value, measure func(Value) (Value, error)) (Value, error) {
	sum, first := value.Int(0), true
	err := rt.Each(stream, func(item Value) error {
		n, err := measure(item)
		if err != nil {
			return err
		}
		if first {
			sum, first = n, false
			return nil
		}
		sum, err = rt.Add(sum, n)
		return err
	})
	return sum, err
}

// justBelowHalf is the DOUBLE before 0.5. Adding 0.5 to it gives 1.0, so an
// implementation may round it either way.
const justBelowHalf = 0.49999999999999994

// Round converts any value to a number and rounds it, ties upward, as indices
// and counts are.
//
// Spec: array.md#conversion-of-the-index
func (rt *Runtime) Round(v Value) (int, error) {
	if n, ok := v.AsInt(); ok {
		return int(n), nil
	}
	v, err := rt.ToNumber(v)
	if err != nil {
		return 0, err
	}
	x, ok := v.AsDouble()
	if !ok {
		return value.Exact(v)
	}
	if math.IsNaN(x) {
		return 0, value.Throwf("Cannot round NaN to an integer")
	}
	if x == justBelowHalf {
		rt.Scheduler.Unspecified()
	}
	floor := math.Floor(x)
	if x-floor >= 0.5 {
		floor++
	}
	return int(value.Saturate(floor)), nil
}

// Length is $#v.
//
// Spec: string.md#length, array.md#length, object.md#length, number.md#magnitude
func (rt *Runtime) Length(v Value) (Value, error) {
	switch v.Class() {
	case value.StringClass:
		return value.Count(value.String(v).Len()), nil
	case value.ArrayClass:
		return value.Count(v.Array().Len()), nil
	case value.BlobClass:
		return value.Count(len(v.Blob().Bytes)), nil
	case value.IntClass, value.DoubleClass:
		return Abs(v)
	case value.StreamClass:
		return rt.total(v, rt.Length)
	}
	length, err := rt.Send(v, "$#_")
	if err != nil {
		return null, err
	}
	if _, ok := length.AsNumber(); !ok {
		return null, value.WrongType("a number from $#_", length)
	}
	return length, nil
}
