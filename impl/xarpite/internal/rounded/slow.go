package rounded

import "math"

// The slow estimates sum series at twice a float's precision.

// Each constant is the sum of its parts.
const (
	ln2Hi, ln2Lo                  float64 = 0.6931471805599453, 2.3190468138462996e-17
	halfPiHi, halfPiMid, halfPiLo float64 = 1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33
)

// timesLn2 returns k · log 2.
func timesLn2(k float64) wide { return wide{ln2Hi, ln2Lo}.mul(of(k)) }

// expReduced is for |x| below about 0.4.
func expReduced(x wide) wide { return series(x, func(n float64) float64 { return n }) }

func slowExp(x wide) float64 {
	if !(math.Abs(x.hi) < 750) {
		return math.Exp(x.hi)
	}
	k := math.Round(x.hi / ln2Hi)
	return math.Ldexp(expReduced(x.add(timesLn2(-k))).hi, int(k))
}

// nearOne returns the m between √½ and √2, and the e, for which x = m · 2^e.
func nearOne(x float64) (m, e float64) {
	m, exponent := math.Frexp(x)
	if m < math.Sqrt2/2 {
		return 2 * m, float64(exponent - 1)
	}
	return m, float64(exponent)
}

// slowLog improves math's answer by one step of Newton's method.
func slowLog(x float64) wide {
	m, e := nearOne(x)
	y := math.Log(m)
	return expReduced(of(-y)).mul(of(m)).add(of(-1)).add(of(y)).add(timesLn2(e))
}

func slowSinCos(x float64) (sin, cos wide) {
	if math.Abs(x) >= hugeAngle {
		return sinCosReduced(reduceHuge(x))
	}
	k := math.Round(x / halfPiHi)
	return sinCosReduced(int64(k), of(x).add(product(-k, halfPiHi)).add(product(-k, halfPiMid)).add(product(-k, halfPiLo)))
}

// sinCosReduced is for the angle k · π/2 + r, with |r| up to about π/4.
func sinCosReduced(k int64, r wide) (sin, cos wide) {
	sin = r.mul(series(r.mul(r).neg(), func(n float64) float64 { return 2 * n * (2*n + 1) }))
	cos = complement(sin)
	for range k & 3 {
		sin, cos = cos, sin.neg()
	}
	return sin, cos
}

// complement returns √(1 − x²).
func complement(x wide) wide { return of(1).add(x).mul(of(1).add(x.neg())).sqrt() }

// series returns 1 + x/d(1)·(1 + x/d(2)·(1 + …)). The late terms are too small
// to need the extra precision.
func series(x wide, d func(n float64) float64) wide {
	const wideTerms, allTerms = 7, 20
	tail := 1.0
	for n := float64(allTerms); n > wideTerms; n-- {
		tail = 1 + x.hi*tail/d(n)
	}
	// The divisors are gathered into one, as division is the slow step.
	result, divisor := of(tail), 1.0
	for n := float64(wideTerms); n > 0; n-- {
		divisor *= d(n)
		result = result.mul(x).add(of(divisor))
	}
	return result.div(of(divisor))
}
