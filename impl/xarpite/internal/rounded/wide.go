package rounded

import "math"

// A wide is a double-double number: an unevaluated sum of two floats, which holds
// about 106 bits. hi is that sum rounded. big.Float would allocate at each step.
type wide struct{ hi, lo float64 }

// of widens a float.
func of(x float64) wide { return wide{x, 0} }

// sum returns a + b exactly (Knuth's TwoSum).
func sum(a, b float64) wide {
	s := a + b
	part := s - a
	return wide{s, (a - (s - part)) + (b - part)}
}

// product returns a · b exactly.
func product(a, b float64) wide {
	p := float64(a * b) // the conversion keeps the compiler from fusing it
	return wide{p, math.FMA(a, b, -p)}
}

func (a wide) neg() wide { return wide{-a.hi, -a.lo} }

func (a wide) add(b wide) wide {
	high, low := sum(a.hi, b.hi), sum(a.lo, b.lo)
	high = sum(high.hi, high.lo+low.hi)
	return sum(high.hi, high.lo+low.lo)
}

func (a wide) mul(b wide) wide {
	p := product(a.hi, b.hi)
	return sum(p.hi, p.lo+(a.hi*b.lo+a.lo*b.hi))
}

func (a wide) div(b wide) wide {
	q := a.hi / b.hi
	return sum(q, a.add(b.mul(of(-q))).hi/b.hi)
}

func (a wide) sqrt() wide {
	r := math.Sqrt(a.hi)
	if r == 0 {
		return of(0)
	}
	return sum(r, a.add(product(r, -r)).hi/(2*r))
}

// round returns the float nearest to a, and whether that is sure to be the one
// nearest to a true value within the given relative error. It is never sure of NaN.
func (a wide) round(relativeError float64) (_ float64, sure bool) {
	margin := a.hi * relativeError
	rounded := a.hi + (a.lo + margin)
	return rounded, rounded == a.hi+(a.lo-margin)
}
