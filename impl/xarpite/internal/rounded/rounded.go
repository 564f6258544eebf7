// Package rounded has the elementary functions, with results that aim to be the
// float nearest to the true value.
//
// Those of package math are often off in the last digit, which a language that
// prints every digit shows: 9 ^ 1.5 would not be 27. Each function here leaves
// special values to math. Otherwise it makes a quick estimate with about ten
// bits to spare, and a slow one with more when those leave the rounding in
// doubt.
//
// The tests find the nearest float for all their seeded inputs; that is no
// proof for every input. Subnormal results may be off in the last digit.
package rounded

import (
	"math"
	"math/bits"
)

// isOrdinary reports whether x is finite and not zero.
func isOrdinary(x float64) bool { return x != 0 && !math.IsInf(x, 0) && !math.IsNaN(x) }

// Exp returns e^x.
func Exp(x float64) float64 {
	if y, sure := quickExp(of(x)).round(quickError); sure {
		return y
	}
	return slowExp(of(x))
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if !isOrdinary(x) || x < 0 {
		return math.Log(x)
	}
	if y, sure := quickLog(x).round(quickError); sure {
		return y
	}
	return slowLog(x).hi
}

// Pow differs from math.Pow in one special case: as in Kotlin, ±1 to an
// infinite or NaN power is NaN.
func Pow(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case y == 0.5 || y == -1: // math takes one step, which is rounded correctly
		return math.Pow(x, y)
	case isOrdinary(x) && x > 0:
		// The logarithm's relative error becomes an absolute one.
		power := quickLog(x).mul(of(y))
		if z, sure := quickExp(power).round(quickError * (1 + math.Abs(power.hi))); sure {
			return z
		}
	}
	estimate := math.Pow(x, y)
	switch {
	case math.Abs(x) == 1 && y != 0 && !isOrdinary(y):
		return math.NaN()
	case !isOrdinary(x) || !isOrdinary(estimate) || math.Abs(x) == 1:
		return estimate
	}
	return math.Copysign(slowExp(slowLog(math.Abs(x)).mul(of(y))), estimate)
}

// hugeAngle is the size from which three floats of π/2 are too few to reduce an angle.
const hugeAngle = 1 << 45

// Sin returns the sine of an angle in radians.
func Sin(x float64) float64 {
	if !isOrdinary(x) {
		return math.Sin(x)
	}
	if y, sure := quickSin(x, 0).round(quickError); sure {
		return y
	}
	sin, _ := slowSinCos(x)
	return sin.hi
}

// Cos returns the cosine of an angle in radians.
func Cos(x float64) float64 {
	if !isOrdinary(x) {
		return math.Cos(x)
	}
	if y, sure := quickSin(x, quarterTurn).round(quickError); sure {
		return y
	}
	_, cos := slowSinCos(x)
	return cos.hi
}

// Tan returns the tangent of an angle in radians.
func Tan(x float64) float64 {
	if !isOrdinary(x) {
		return math.Tan(x)
	}
	if y, sure := quickSin(x, 0).div(quickSin(x, quarterTurn)).round(2 * quickError); sure {
		return y
	}
	sin, cos := slowSinCos(x)
	return sin.div(cos).hi
}

// These are the inverse trigonometric functions.

func Atan2(y, x float64) float64 { return angle(of(y), of(x)) }
func Atan(x float64) float64     { return angle(of(x), of(1)) }
func Asin(x float64) float64     { return angle(of(x), complement(of(x))) }
func Acos(x float64) float64     { return angle(complement(of(x)), of(x)) }

// angle is atan2(y, x). It starts from math.Atan2, and adds the small angle
// between that direction and the point (x, y).
func angle(y, x wide) float64 {
	z := math.Atan2(y.hi, x.hi)
	if !isOrdinary(z) || !isOrdinary(y.hi) || !isOrdinary(x.hi) || max(math.Abs(x.hi), math.Abs(y.hi)) > 1e300 {
		return z
	}
	improved := func(sin, cos wide) wide {
		return sum(z, y.mul(cos).add(x.mul(sin).neg()).hi/(x.hi*cos.hi+y.hi*sin.hi))
	}
	if a, sure := improved(quickSin(z, 0), quickSin(z, quarterTurn)).round(2 * quickError); sure {
		return a
	}
	return improved(slowSinCos(z)).hi
}

// PowIsExact reports whether x^y needs no rounding, provided that it is within
// the range of normal floats. x must be finite and not zero, and y finite.
func PowIsExact(x, y float64) bool {
	x = math.Abs(x)
	for y != math.Trunc(y) { // x^y is (√x)^(2y)
		root := math.Sqrt(x)
		if math.FMA(root, root, -x) != 0 {
			return false
		}
		x, y = root, 2*y
	}
	// A power of two is always exact, so only the odd factor of x matters.
	const mantissaBits = 53
	fraction, _ := math.Frexp(x)
	mantissa := uint64(math.Ldexp(fraction, mantissaBits))
	odd := mantissa >> bits.TrailingZeros64(mantissa)
	return odd == 1 || y >= 0 && y*math.Log2(float64(odd)) < mantissaBits
}
