package value

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/rounded"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// Ints returns both operands if both are INTs, the case to try first.
func Ints(a, b Value) (x, y int32, ok bool) {
	x, aIsInt := a.AsInt()
	y, bIsInt := b.AsInt()
	return x, y, aIsInt && bIsInt
}

// floats returns the operands of op as floating-point numbers.
func floats(op string, a, b Value) (x, y float64, err error) {
	x, aIsNumber := a.AsArithmetic()
	y, bIsNumber := b.AsArithmetic()
	if !aIsNumber || !bIsNumber {
		return 0, 0, undefined(op, a, b)
	}
	return x, y, nil
}

func undefined(op string, a, b Value) error {
	return Errorf("%s %s %s is not defined", a.TypeName(), op, b.TypeName())
}

func (rt *Runtime) Add(a, b Value) (Value, error) {
	switch x := a.ref.(type) {
	case intTag, doubleTag:
		if x, y, ok := Ints(a, b); ok {
			return Int(x + y), nil
		}
		left, right, err := floats("+", a, b)
		return Double(left + right), err
	case *String:
		return rt.Join(a, b)
	case *Array:
		y, ok := b.ref.(*Array)
		if !ok {
			return Null, undefined("+", a, b)
		}
		if x.Len()+y.Len() > MaxItems {
			return Null, TooMany()
		}
		return NewArray(slices.Concat(x.Items(), y.Items())...), nil
	}
	return rt.Send(a, "_+_", b)
}

// Join is the binary &.
func (rt *Runtime) Join(a, b Value) (Value, error) {
	left, err := rt.ToString(a)
	if err != nil {
		return Null, err
	}
	right, err := rt.ToString(b)
	if err != nil {
		return Null, err
	}
	joined, err := Concat(left, right)
	return Of(joined), err
}

func (rt *Runtime) Subtract(a, b Value) (Value, error) {
	if x, y, ok := Ints(a, b); ok {
		return Int(x - y), nil
	}
	if _, ok := a.AsArithmetic(); !ok {
		return rt.Send(a, "_-_", b)
	}
	x, y, err := floats("-", a, b)
	return Double(x - y), err
}

func (rt *Runtime) Multiply(a, b Value) (Value, error) {
	if x, y, ok := Ints(a, b); ok {
		return Int(x * y), nil
	}
	switch x := a.ref.(type) {
	case *String:
		return repeatString(x, b)
	case *Array:
		count, err := Exact(b)
		if err != nil || count <= 0 {
			return NewArray(), err
		}
		if int64(count)*int64(x.Len()) > MaxItems {
			return Null, TooMany()
		}
		return NewArray(slices.Repeat(x.Items(), count)...), nil
	}
	x, y, err := floats("*", a, b)
	return Double(x * y), err
}

func repeatString(s *String, times Value) (Value, error) {
	count, err := Exact(times)
	switch {
	case err != nil:
		return Null, err
	case count < 0:
		return Null, Errorf("a string cannot be repeated %d times", count)
	case int64(count)*int64(len(s.text)) > MaxBytes:
		return Null, TooLong()
	case wtf8.StartsLow(s.text):
		return Text(wtf8.Pair(strings.Repeat(s.text, count))), nil
	}
	return Text(strings.Repeat(s.text, count)), nil
}

func (rt *Runtime) Divide(a, b Value) (Value, error) {
	x, y, err := floats("/", a, b)
	return Double(x / y), err
}

// Modulo is %. A negative dividend gives a result from 0 up to a positive divisor.
func (rt *Runtime) Modulo(a, b Value) (Value, error) {
	if x, y, ok := Ints(a, b); ok {
		switch {
		case y == 0:
			return Null, DivisionByZero()
		case x < 0:
			return Int(y - 1 + (x+1)%y), nil
		}
		return Int(x % y), nil
	}
	x, y, err := floats("%", a, b)
	if x < 0 {
		rest := y - math.Mod(-x, y)
		if rest == y && y > 0 {
			rest = 0
		} else if rest == y {
			rest = 2 * y // as for INTs
		}
		return Double(rest), err
	}
	return Double(math.Mod(x, y)), err
}

func DivisionByZero() error { return Errorf("an INT cannot be divided by zero") }

// Divisible is %%.
func (rt *Runtime) Divisible(a, b Value) (bool, error) {
	if x, y, ok := Ints(a, b); ok {
		if y == 0 {
			return false, DivisionByZero()
		}
		return x%y == 0, nil
	}
	x, y, err := floats("%%", a, b)
	return math.Mod(x, y) == 0, err
}

func (rt *Runtime) Power(a, b Value) (Value, error) {
	x, aIsNumber := a.AsNumber()
	y, bIsNumber := b.AsNumber()
	if !aIsNumber || !bIsNumber {
		return Null, undefined("^", a, b)
	}
	return Double(rounded.Pow(x, y)), nil
}

// Negate is the prefix -. It subtracts from zero, so it never makes -0.0.
func (rt *Runtime) Negate(v Value) (Value, error) {
	v, err := rt.ToNumber(v)
	if err != nil {
		return Null, err
	}
	if n, ok := v.ref.(*big.Int); ok {
		return Integer(new(big.Int).Neg(n)), nil
	}
	return rt.Subtract(Int(0), v)
}

// Abs is the absolute value of an INT or a DOUBLE.
func Abs(v Value) (Value, error) {
	if n, ok := v.AsInt(); ok && n != math.MinInt32 {
		return Int(max(n, -n)), nil
	}
	x, ok := v.AsArithmetic()
	if !ok {
		return Null, WrongType("an INT or a DOUBLE", v)
	}
	return Double(math.Abs(x)), nil
}

// Compare is <=>. NaN is above every number, and -0.0 below 0.0.
func (rt *Runtime) Compare(a, b Value) (int, error) {
	switch x := a.ref.(type) {
	case intTag, doubleTag:
		if x, y, ok := Ints(a, b); ok {
			return cmp.Compare(x, y), nil
		}
		left, right, err := floats("<=>", a, b)
		if left == 0 && right == 0 {
			left, right = 1/left, 1/right
		}
		return cmp.Compare(-right, -left), err // cmp puts NaN first
	case *String:
		y, err := rt.ToText(b)
		return wtf8.Compare(x.text, y), err
	}
	return AsOrder(rt.Send(a, "_<=>_", b))
}

// AsOrder checks the result of a program's own comparison.
func AsOrder(result Value, err error) (int, error) {
	order, ok := result.AsInt()
	if !ok && err == nil {
		err = WrongType("an INT from the comparison", result)
	}
	return int(order), err
}
