// Package rounded has the elementary functions, with results that are the
// nearest float to the true value in all but about one case in a million.
//
// Those of package math are off in the last digits for a third of all inputs,
// which a language that prints every digit shows: 9 ^ 1.5 would not be 27.
// Each function here leaves special values to math, and otherwise works at
// twice the precision.
package rounded

import "math"

var (
	ln2    = wide{0.6931471805599453, 2.3190468138462996e-17}
	halfPi = [...]float64{1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33}
)

func isOrdinary(x float64) bool { return x != 0 && !math.IsInf(x, 0) && !math.IsNaN(x) }

// expReduced is for |x| below about 0.4.
func expReduced(x wide) wide { return series(x, func(n float64) float64 { return n }) }

func exp(x wide) float64 {
	if !(math.Abs(x.hi) < 750) {
		return math.Exp(x.hi)
	}
	k := math.Round(x.hi / ln2.hi)
	return math.Ldexp(expReduced(x.add(ln2.mul(of(-k)))).hi, int(k))
}

// log improves math's answer by one step of Newton's method.
func log(x float64) wide {
	m, e := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, e = 2*m, e-1
	}
	y := math.Log(m)
	return expReduced(of(-y)).mul(of(m)).add(of(-1)).add(of(y)).add(ln2.mul(of(float64(e))))
}

func Exp(x float64) float64 { return exp(of(x)) }

func Log(x float64) float64 {
	if !isOrdinary(x) || x < 0 {
		return math.Log(x)
	}
	return log(x).hi
}

// Pow differs from math.Pow in one special case: as in Kotlin, ±1 to an
// infinite or NaN power is NaN.
func Pow(x, y float64) float64 {
	estimate := math.Pow(x, y)
	switch whole := y == math.Trunc(y); {
	case math.Abs(x) == 1 && y != 0 && !isOrdinary(y):
		return math.NaN()
	case !isOrdinary(x) || !isOrdinary(y) || !isOrdinary(estimate) || math.Abs(x) == 1,
		y == 0.5 || y == 1 || y == 2 || y == -1,
		whole && y > 0 && x == math.Trunc(x) && math.Abs(estimate) < 1<<53: // every step was exact
		return estimate
	}
	return math.Copysign(exp(log(math.Abs(x)).mul(of(y))), estimate)
}

// reducible reports whether three floats of π/2 are enough for x.
func reducible(x float64) bool { return x != 0 && math.Abs(x) < 1<<45 }

func sinCos(x float64) (sin, cos wide) {
	k, r := math.Round(x/halfPi[0]), of(x)
	for _, part := range halfPi {
		r = r.add(product(-k, part))
	}
	sin = r.mul(series(r.mul(r).neg(), func(n float64) float64 { return 2 * n * (2*n + 1) }))
	cos = complement(sin)
	for range int64(k) & 3 {
		sin, cos = cos, sin.neg()
	}
	return sin, cos
}

// complement returns √(1 − x²).
func complement(x wide) wide { return of(1).add(x).mul(of(1).add(x.neg())).sqrt() }

func Sin(x float64) float64 {
	if !reducible(x) {
		return math.Sin(x)
	}
	sin, _ := sinCos(x)
	return sin.hi
}

func Cos(x float64) float64 {
	if !reducible(x) {
		return math.Cos(x)
	}
	_, cos := sinCos(x)
	return cos.hi
}

func Tan(x float64) float64 {
	if !reducible(x) {
		return math.Tan(x)
	}
	sin, cos := sinCos(x)
	return sin.div(cos).hi
}

// angle improves math's answer by the small angle that is left over.
func angle(y, x wide) float64 {
	z := math.Atan2(y.hi, x.hi)
	if !isOrdinary(z) || !isOrdinary(y.hi) || !isOrdinary(x.hi) || max(math.Abs(x.hi), math.Abs(y.hi)) > 1e300 {
		return z
	}
	sin, cos := sinCos(z)
	return z + y.mul(cos).add(x.mul(sin).neg()).hi/(x.hi*cos.hi+y.hi*sin.hi)
}

func Atan2(y, x float64) float64 { return angle(of(y), of(x)) }
func Atan(x float64) float64     { return angle(of(x), of(1)) }
func Asin(x float64) float64     { return angle(of(x), complement(of(x))) }
func Acos(x float64) float64     { return angle(complement(of(x)), of(x)) }
