package ops

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/rounded"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// floats returns the operands of op as floating-point numbers.
func floats(op string, a, b Value) (x, y float64, err error) {
	x, aIsNumber := a.AsArithmetic()
	y, bIsNumber := b.AsArithmetic()
	if !aIsNumber || !bIsNumber {
		return 0, 0, undefined(op, a, b)
	}
	return x, y, nil
}

// undefined is the error for operands that op does not take.
func undefined(op string, a, b Value) error {
	return value.Errorf("%s %s %s is not defined", a.TypeName(), op, b.TypeName())
}

// Add is a + b.
//
// Spec: number.md#addition-subtraction-and-multiplication, array.md#array--array
func (rt *Runtime) Add(a, b Value) (Value, error) {
	if x, y, ok := value.Ints(a, b); ok {
		return value.Int(x + y), nil
	}
	switch a.Class() {
	case value.IntClass, value.DoubleClass:
		x, y, err := floats("+", a, b)
		return value.Double(x + y), err
	case value.StringClass:
		return rt.Concat(a, b)
	case value.ArrayClass:
		if b.Array() == nil {
			return null, undefined("+", a, b)
		}
		return concatArrays(a.Array(), b.Array())
	}
	return rt.Send(a, "_+_", b)
}

func concatArrays(a, b *value.Array) (Value, error) {
	if a.Len()+b.Len() > value.MaxItems {
		return null, value.TooMany()
	}
	return value.NewArray(slices.Concat(a.Items(), b.Items())...), nil
}

// Concat is a & b.
//
// Spec: string.md#concatenation-and-repetition
func (rt *Runtime) Concat(a, b Value) (Value, error) {
	left, err := rt.ToString(a)
	if err != nil {
		return null, err
	}
	right, err := rt.ToString(b)
	if err != nil {
		return null, err
	}
	return value.Concat(value.String(left), value.String(right))
}

// Subtract is a - b.
//
// Spec: number.md#addition-subtraction-and-multiplication
func (rt *Runtime) Subtract(a, b Value) (Value, error) {
	if x, y, ok := value.Ints(a, b); ok {
		return value.Int(x - y), nil
	}
	if _, ok := a.AsArithmetic(); !ok {
		return rt.Send(a, "_-_", b)
	}
	x, y, err := floats("-", a, b)
	return value.Double(x - y), err
}

// Multiply is a * b.
//
// Spec: number.md#addition-subtraction-and-multiplication, array.md#array--count,
// string.md#concatenation-and-repetition
func (rt *Runtime) Multiply(a, b Value) (Value, error) {
	if x, y, ok := value.Ints(a, b); ok {
		return value.Int(x * y), nil
	}
	switch a.Class() {
	case value.StringClass:
		return rt.repeatString(value.String(a).Text(), b)
	case value.ArrayClass:
		return rt.repeatArray(a.Array(), b)
	}
	x, y, err := floats("*", a, b)
	return value.Double(x * y), err
}

func (rt *Runtime) repeatArray(a *value.Array, times Value) (Value, error) {
	count, err := value.Exact(times)
	if err != nil {
		return null, err
	}
	if int64(count)*int64(a.Len()) > value.MaxItems {
		return null, value.TooMany()
	}
	if err := rt.Scheduler.Charge(count * a.Len()); err != nil {
		return null, err
	}
	return value.NewArray(slices.Repeat(a.Items(), max(count, 0))...), nil
}

func (rt *Runtime) repeatString(text string, times Value) (Value, error) {
	count, err := value.Exact(times)
	switch {
	case err != nil:
		return null, err
	case count < 0:
		return null, value.Errorf("a string cannot be repeated %d times", count)
	case int64(count)*int64(len(text)) > value.MaxBytes:
		return null, value.TooLong()
	}
	if err := rt.Scheduler.Charge(count * len(text)); err != nil {
		return null, err
	}
	if wtf8.StartsLow(text) { // the end of one copy may pair with the start of the next
		return value.Text(wtf8.Pair(strings.Repeat(text, count))), nil
	}
	return value.Text(strings.Repeat(text, count)), nil
}

// Divide is a / b.
//
// Spec: number.md#division
func (rt *Runtime) Divide(a, b Value) (Value, error) {
	x, y, err := floats("/", a, b)
	return value.Double(x / y), err
}

// Modulo is a % b. For a negative dividend, DOUBLEs use the formula that was
// made for INTs, so their remainder can be negative.
//
// Spec: number.md#remainder
func (rt *Runtime) Modulo(a, b Value) (Value, error) {
	if x, y, ok := value.Ints(a, b); ok {
		switch {
		case y == 0:
			return null, rt.DivisionByZero()
		case x < 0:
			return value.Int(y - 1 + (x+1)%y), nil
		}
		return value.Int(x % y), nil
	}
	x, y, err := floats("%", a, b)
	if x < 0 {
		return value.Double(y - 1 + math.Mod(x+1, y)), err
	}
	return value.Double(math.Mod(x, y)), err
}

// DivisionByZero is the error of %, %% and DIV for two INTs. It is left open,
// because the Node engine gives a result.
func (rt *Runtime) DivisionByZero() error {
	rt.Scheduler.Unspecified()
	return value.Errorf("an INT cannot be divided by zero")
}

// Divisible is a %% b.
//
// Spec: number.md#divisibility
func (rt *Runtime) Divisible(a, b Value) (bool, error) {
	if x, y, ok := value.Ints(a, b); ok {
		if y == 0 {
			return false, rt.DivisionByZero()
		}
		return x%y == 0, nil
	}
	x, y, err := floats("%%", a, b)
	return math.Mod(x, y) == 0, err
}

// Power is a ^ b.
//
// Spec: number.md#powers
func (rt *Runtime) Power(a, b Value) (Value, error) {
	x, aIsNumber := a.AsNumber()
	y, bIsNumber := b.AsNumber()
	if !aIsNumber || !bIsNumber {
		return null, undefined("^", a, b)
	}
	power := rounded.Pow(x, y)
	if rt.Scheduler.Metered() && !isPortablePower(x, y, power) {
		rt.Scheduler.Inexact(power)
	}
	return value.Double(power), nil
}

// isPortablePower reports whether every engine must give power for x ^ y.
//
// Spec: math.md#accuracy
func isPortablePower(x, y, power float64) bool {
	if x == 1 && math.IsNaN(y) {
		return false
	}
	if math.IsInf(y, 0) || math.IsInf(x, 0) || x == 0 || y == 0 {
		return true
	}
	return power == 0 || math.IsNaN(power) || math.IsInf(power, 0) || rounded.PowIsExact(x, y)
}

// Negate is -v.
//
// Spec: number.md#-value
func (rt *Runtime) Negate(v Value) (Value, error) {
	v, err := rt.ToNumber(v)
	if err != nil {
		return null, err
	}
	if n := v.Big(); n != nil {
		return value.Big(new(big.Int).Neg(n)), nil
	}
	if x, ok := v.AsDouble(); ok {
		return value.Double(-x), nil
	}
	return rt.Subtract(value.Int(0), v)
}

// Abs is the absolute value of an INT or a DOUBLE.
//
// Spec: number.md#magnitude
func Abs(v Value) (Value, error) {
	if n, ok := v.AsInt(); ok && n != math.MinInt32 {
		return value.Int(max(n, -n)), nil
	}
	x, ok := v.AsArithmetic()
	if !ok {
		return null, value.WrongType("an INT or a DOUBLE", v)
	}
	return value.Double(math.Abs(x)), nil
}

// Compare is a <=> b. NaN is above every number, and -0.0 below 0.0.
//
// Spec: comparison.md#order
func (rt *Runtime) Compare(a, b Value) (int, error) {
	switch a.Class() {
	case value.IntClass, value.DoubleClass:
		x, y, err := floats("<=>", a, b)
		if x == 0 && y == 0 {
			x, y = 1/x, 1/y
		}
		return cmp.Compare(-y, -x), err // cmp puts NaN first
	case value.StringClass:
		text, err := rt.TextOf(b)
		return wtf8.Compare(value.String(a).Text(), text), err
	}
	return AsOrder(rt.Send(a, "_<=>_", b))
}

// AsOrder checks the result of a program's own comparison.
func AsOrder(result Value, err error) (int, error) {
	if err != nil {
		return 0, err
	}
	order, ok := result.AsInt()
	if !ok {
		return 0, value.WrongType("an INT from the comparison", result)
	}
	return int(order), nil
}
