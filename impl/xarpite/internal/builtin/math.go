package builtin

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/rounded"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func mathRows() []section {
	const oneNumber = "(number: NUMBER): NUMBER"
	transcendental := func(name string, f func(float64) float64) row {
		return fn(name, oneNumber, 1, 1, approximate(onReal(f)))
	}
	return []section{
		spec("math.md#constants",
			lazyConst("MATH", func(e *env) Value { return e.math().Value() }),
			constValue("PI", value.Double(math.Pi)),
			inMath("PI", value.Double(math.Pi)),
			inMath("E", value.Double(math.E))),
		spec("math.md#sqrt",
			fn("SQRT", oneNumber, 1, 1, onReal(math.Sqrt))),
		spec("math.md#pow-and-exp",
			transcendental("EXP", rounded.Exp),
			fn("POW", "(base: NUMBER; exponent: NUMBER): NUMBER", 2, 2, binary((*ops.Runtime).Power))),
		spec("math.md#sin-cos-and-tan",
			transcendental("SIN", rounded.Sin),
			transcendental("COS", rounded.Cos),
			transcendental("TAN", rounded.Tan)),
		spec("math.md#asin-acos-and-atan",
			transcendental("ASIN", rounded.Asin),
			transcendental("ACOS", rounded.Acos),
			transcendental("ATAN", rounded.Atan)),
		spec("math.md#atan2",
			fn("ATAN2", "(y: NUMBER; x: NUMBER): NUMBER", 2, 2, approximate(onReals(rounded.Atan2)))),
		spec("math.md#log",
			fn("LOG", "([base: NUMBER; ]number: NUMBER): NUMBER", 1, 2, approximate(logarithm))),
		spec("math.md#abs",
			fn("ABS", "(value: NUMBER): NUMBER", 1, 1, abs)),
		spec("math.md#floor",
			fn("FLOOR", "(number: NUMBER): INT", 1, 1, floor)),
		spec("math.md#div",
			fn("DIV", "(x: NUMBER; y: NUMBER): NUMBER", 2, 2, div)),
		spec("math.md#rand",
			fn("RAND", "(): DOUBLE | ([from: NUMBER; ]until: NUMBER): INT", 0, 2, random).impure()),
		spec("number.md#bigof",
			static(value.BigClass, "of", "(value: STRING | NUMBER): BIG", 1, 1, bigOf)),
	}
}

// math returns the object MATH.
func (e *env) math() *value.Object {
	return e.once("MATH", func() Value { return e.NewObject(2).Value() }).Object()
}

// approximate wraps a function whose last digits are left open. It reports every
// result but those that are exact: zero, NaN, an infinity, and 1 for the argument 0.
//
// Spec: math.md#accuracy
func approximate(f function) function {
	return func(e *env, args []Value) (Value, error) {
		result, err := f(e, args)
		if err == nil && e.Scheduler.Metered() {
			x, _ := args[0].AsNumber()
			y, _ := result.AsNumber()
			if isExact := y == 0 || math.IsNaN(y) || math.IsInf(y, 0) || y == 1 && x == 0; !isExact {
				e.Scheduler.Inexact(y)
			}
		}
		return result, err
	}
}

// asReal accepts a number of any type, and converts no other value.
func asReal(v Value) (float64, error) {
	x, ok := v.AsNumber()
	if !ok {
		return 0, value.WrongType("a number", v)
	}
	return x, nil
}

func onReal(f func(float64) float64) function {
	return func(_ *env, args []Value) (Value, error) {
		x, err := asReal(args[0])
		return value.Double(f(x)), err
	}
}

func onReals(f func(x, y float64) float64) function {
	return func(_ *env, args []Value) (Value, error) {
		x, xErr := asReal(args[0])
		y, yErr := asReal(args[1])
		return value.Double(f(x, y)), cmp.Or(xErr, yErr)
	}
}

func logarithm(e *env, args []Value) (Value, error) {
	if len(args) == 1 {
		return onReal(rounded.Log)(e, args)
	}
	return onReals(logInBase)(e, args)
}

func logInBase(base, x float64) float64 {
	if base <= 0 || base == 1 {
		return math.NaN()
	}
	return rounded.Log(x) / rounded.Log(base)
}

func abs(e *env, args []Value) (Value, error) {
	n, err := e.ToNumber(args[0])
	if err != nil {
		return null, err
	}
	return ops.Abs(n)
}

func floor(_ *env, args []Value) (Value, error) {
	x, ok := args[0].AsArithmetic()
	if !ok {
		return null, errUsage
	}
	return value.Int(value.Saturate(math.Floor(x))), nil
}

func div(e *env, args []Value) (Value, error) {
	if x, y, ok := value.Ints(args[0], args[1]); ok && y == 0 {
		return null, e.DivisionByZero()
	} else if ok {
		return value.Int(x / y), nil
	}
	x, xIsNumber := args[0].AsArithmetic()
	y, yIsNumber := args[1].AsArithmetic()
	if !xIsNumber || !yIsNumber {
		return null, errUsage
	}
	quotient := x / y
	return value.Double(quotient - math.Mod(quotient, 1)), nil
}

func random(e *env, args []Value) (_ Value, err error) {
	if len(args) == 0 {
		return value.Double(rand.Float64()), nil
	}
	var bounds [2]int // one argument is the upper bound
	for i, arg := range args {
		if bounds[2-len(args)+i], err = e.whole(arg); err != nil {
			return null, err
		}
	}
	from, until := int64(bounds[0]), int64(bounds[1])
	if from >= until {
		return null, value.Errorf("there is no integer from %d until %d", from, until)
	}
	return value.Int(int32(from + rand.Int64N(until-from))), nil
}
