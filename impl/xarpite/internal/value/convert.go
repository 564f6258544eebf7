package value

import (
	"math"
	"math/big"
	"strconv"
)

// ToBool is the ? operator.
func (rt *Runtime) ToBool(v Value) (bool, error) {
	if b, ok := v.AsBool(); ok {
		return b, nil
	}
	return rt.truth(v)
}

func (rt *Runtime) truth(v Value) (bool, error) {
	switch x := v.ref.(type) {
	case nil:
		return false, nil
	case intTag:
		return v.bits != 0, nil
	case doubleTag:
		return math.Float64frombits(v.bits) != 0, nil
	case *big.Int:
		return x.Sign() != 0, nil
	case *String:
		return x.text != "", nil
	case *Array:
		return x.Len() > 0, nil
	case *Stream:
		return rt.anyTrue(v)
	case *Object:
		if rt.keeps(x, "?_") {
			return x.Len() > 0, nil
		}
	}
	result, err := rt.convertByHook(v, "?_", func(v Value) (Value, error) {
		b, err := rt.ToBool(v)
		return Bool(b), err
	})
	return result.bits != 0, err
}

func (rt *Runtime) anyTrue(stream Value) (found bool, err error) {
	err = rt.EachWhile(stream, func(item Value) (more bool, err error) {
		found, err = rt.ToBool(item)
		return !found, err
	})
	return found, err
}

// convertByHook calls a conversion hook, and converts whatever it returns in turn.
func (rt *Runtime) convertByHook(v Value, hook string, convert func(Value) (Value, error)) (Value, error) {
	return rt.Nested(func() (Value, error) {
		result, err := rt.Send(v, hook)
		if err != nil {
			return Null, err
		}
		return convert(result)
	})
}

// ToNumber is the prefix +.
func (rt *Runtime) ToNumber(v Value) (Value, error) {
	switch x := v.ref.(type) {
	case intTag, doubleTag, *big.Int:
		return v, nil
	case nil, boolTag:
		return Int(int32(v.bits)), nil
	case *String:
		return ParseNumber(x.text)
	case *Stream:
		return rt.total(v, rt.ToNumber)
	}
	return rt.convertByHook(v, "+_", rt.ToNumber)
}

// total adds up the measures of a stream's items.
func (rt *Runtime) total(stream Value, measure func(Value) (Value, error)) (Value, error) {
	var sum Value
	err := rt.Each(stream, func(item Value) error {
		n, err := measure(item)
		if err == nil && !sum.IsNull() {
			n, err = rt.Add(sum, n)
		}
		sum = n
		return err
	})
	if sum.IsNull() {
		sum = Int(0)
	}
	return sum, err
}

// Length is the $# operator.
func (rt *Runtime) Length(v Value) (Value, error) {
	switch x := v.ref.(type) {
	case *String:
		return Count(x.Len()), nil
	case *Array:
		return Count(x.Len()), nil
	case *Blob:
		return Count(len(x.Bytes)), nil
	case intTag, doubleTag:
		return Abs(v)
	case *Stream:
		return rt.total(v, rt.Length)
	}
	length, err := rt.Send(v, "$#_")
	if _, ok := length.AsNumber(); !ok && err == nil {
		err = WrongType("a number from $#_", length)
	}
	return length, err
}

// ToString is the prefix &.
func (rt *Runtime) ToString(v Value) (*String, error) {
	if s, ok := v.ref.(*String); ok {
		return s, nil
	}
	text, err := rt.ToText(v)
	return &String{text: text}, err
}

// Stringify is ToString as a Value.
func (rt *Runtime) Stringify(v Value) (Value, error) {
	s, err := rt.ToString(v)
	return Of(s), err
}

// ToText is ToString as WTF-8.
func (rt *Runtime) ToText(v Value) (string, error) {
	switch x := v.ref.(type) {
	case *String:
		return x.text, nil
	case intTag:
		return strconv.Itoa(int(int32(v.bits))), nil
	}
	p := printer{rt: rt, hooks: true}
	err := p.print(v)
	return p.String(), err
}
