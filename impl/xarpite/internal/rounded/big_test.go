package rounded

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// The true values are sums of series in math/big, at five times a float's precision.

func exact(x float64) *big.Float { return big.NewFloat(x).SetPrec(256) }

func add(a, b *big.Float) *big.Float { return exact(0).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return exact(0).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return exact(0).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return exact(0).Quo(a, b) }

func nearest(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

// bigExp returns e^(re + i·im), by squaring the series of a small argument.
func bigExp(re, im *big.Float) (a, b *big.Float) {
	halvings := max(re.MantExp(nil), im.MantExp(nil), 0) + 12
	re, im = exact(0).SetMantExp(re, -halvings), exact(0).SetMantExp(im, -halvings)
	a, b = exact(1), exact(0)
	for n := 17.0; n > 0; n-- {
		a, b = add(exact(1), quo(sub(mul(a, re), mul(b, im)), exact(n))), quo(add(mul(a, im), mul(b, re)), exact(n))
	}
	for range halvings {
		a, b = sub(mul(a, a), mul(b, b)), mul(add(a, a), b)
	}
	return a, b
}

func trueExp(x *big.Float) *big.Float {
	y, _ := bigExp(x, exact(0))
	return y
}

func trueCosSin(x float64) (cos, sin *big.Float) { return bigExp(exact(0), exact(x)) }

// trueLog and trueAngle triple the correct digits of math's answer.
func trueLog(x float64) *big.Float {
	y := exact(math.Log(x))
	power := trueExp(y)
	return add(y, mul(exact(2), quo(sub(exact(x), power), add(exact(x), power))))
}

func trueAngle(y, x *big.Float) *big.Float {
	z := math.Atan2(nearest(y), nearest(x))
	cos, sin := trueCosSin(z)
	return add(exact(z), quo(sub(mul(y, cos), mul(x, sin)), add(mul(x, cos), mul(y, sin))))
}

func trueComplement(x float64) *big.Float {
	return exact(0).Sqrt(sub(exact(1), mul(exact(x), exact(x))))
}

// A source makes inputs of the kinds that programs use, and of those that are hard.
type source struct{ *rand.Rand }

// below returns a number of either sign whose size is under 2^bits.
func (s source) below(bits int) float64 {
	x := math.Ldexp(2*s.Float64()-1, bits-s.IntN(bits+12))
	if whole := math.Trunc(x); whole != 0 && s.IntN(3) == 0 {
		return whole
	}
	return x
}

func (s source) positive() float64 {
	return [...]float64{math.Abs(s.below(30)), 1 + s.below(-1), math.Ldexp(1+s.Float64(), s.IntN(2000)-1000)}[s.IntN(3)]
}

func (s source) angle() float64 {
	return [...]float64{s.below(4), s.below(45), s.below(90), math.Ceil(math.Abs(s.below(20))) * math.Pi / 2}[s.IntN(4)]
}

func (s source) sine() float64 {
	return [...]float64{s.below(0), 1 - math.Abs(s.below(-10)), math.Abs(s.below(-10)) - 1}[s.IntN(3)]
}

// A trial is one call: its input, its result, the true value, and the quick estimate if that is to be checked.
type trial struct {
	input any
	got   float64
	want  *big.Float
	quick wide
}

var trials = map[string]func(source) trial{
	"Exp": func(s source) trial {
		x := s.below(0) * [...]float64{1, 700}[s.IntN(2)]
		return trial{x, Exp(x), trueExp(exact(x)), quickExp(of(x))}
	},
	"Log": func(s source) trial {
		x := s.positive()
		return trial{x, Log(x), trueLog(x), quickLog(x)}
	},
	"Pow": func(s source) trial {
		x := s.positive()
		y := math.Mod(s.below(12), 700/math.Log(x))
		return trial{input: [2]float64{x, y}, got: Pow(x, y), want: trueExp(mul(trueLog(x), exact(y)))}
	},
	"Sin": func(s source) trial {
		x := s.angle()
		_, sin := trueCosSin(x)
		return trial{x, Sin(x), sin, quickSin(x, 0)}
	},
	"Cos": func(s source) trial {
		x := s.angle()
		cos, _ := trueCosSin(x)
		return trial{x, Cos(x), cos, quickSin(x, quarterTurn)}
	},
	"Tan": func(s source) trial {
		x := s.angle()
		cos, sin := trueCosSin(x)
		return trial{input: x, got: Tan(x), want: quo(sin, cos)}
	},
	"Asin": func(s source) trial {
		x := s.sine()
		return trial{input: x, got: Asin(x), want: trueAngle(exact(x), trueComplement(x))}
	},
	"Acos": func(s source) trial {
		x := s.sine()
		return trial{input: x, got: Acos(x), want: trueAngle(trueComplement(x), exact(x))}
	},
	"Atan": func(s source) trial {
		x := s.below(30)
		return trial{input: x, got: Atan(x), want: trueAngle(exact(x), exact(1))}
	},
	"Atan2": func(s source) trial {
		y, x := s.below(30), s.below(30)
		return trial{input: [2]float64{y, x}, got: Atan2(y, x), want: trueAngle(exact(y), exact(x))}
	},
}

func TestNearest(t *testing.T) {
	const inputs = 2000
	for name, try := range trials {
		t.Run(name, func(t *testing.T) {
			s := source{rand.New(rand.NewPCG(1, 2))}
			worst := 0.0
			for range inputs {
				c := try(s)
				if c.got != nearest(c.want) && !isTie(c.want, c.got) {
					t.Errorf("at %v: got %v, want %v", c.input, c.got, nearest(c.want))
				}
				if isOrdinary(c.quick.hi) {
					estimate := add(exact(c.quick.hi), exact(c.quick.lo))
					worst = max(worst, math.Abs(nearest(quo(sub(estimate, c.want), c.want))))
				}
			}
			if worst > quickError/2 {
				t.Errorf("a quick estimate is off by 2^%.1f", math.Log2(worst))
			}
		})
	}
}

// isTie reports whether want is as near to got as to any float, as 3^34 is.
func isTie(want *big.Float, got float64) bool {
	halfway := mul(add(exact(got), exact(nearest(want))), exact(0.5))
	return math.Abs(nearest(quo(sub(halfway, want), want))) < 0x1p-130
}

func BenchmarkFunctions(b *testing.B) {
	for name, f := range map[string]func(float64) float64{
		"Exp": Exp, "Log": Log, "Sin": Sin, "Tan": Tan, "Asin": Asin, "Atan": Atan,
		"Pow": func(x float64) float64 { return Pow(x, 0.3) },
	} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				f(float64(i%9973+1) / 9974)
			}
		})
	}
}
