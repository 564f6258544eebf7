package rounded

import (
	"math"
	"sync"
)

// The quick estimates take the nearest point of a table, from which a short
// polynomial covers the rest. The slow estimates fill each table on first use.

// quickError bounds their relative error. The tests find less than half of it.
const quickError = 0x1p-64

const (
	stepBits    = 7
	steps       = 1 << stepBits // table entries for each doubling (exp), each unit (log) and each quarter turn (sin)
	quarterTurn = steps
)

// powers has 2^(i/steps).
var powers = sync.OnceValue(func() (table *[steps]wide) {
	table = new([steps]wide)
	for i := range table {
		root := expReduced(timesLn2(float64(i) / (2 * steps)))
		table[i] = root.mul(root)
	}
	return table
})

// quickExp returns NaN where the result's lower half could be subnormal, or the result infinite.
func quickExp(x wide) wide {
	if !(math.Abs(x.hi) < 650) {
		return of(math.NaN())
	}
	k := math.RoundToEven(x.hi * (steps / ln2Hi))
	reduced := sum(math.FMA(-k, ln2Hi/steps, x.hi), x.lo-k*(ln2Lo/steps))
	r := reduced.hi
	tail := reduced.lo + r*r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120+r*(1.0/720)))))

	doublings, point := int64(k)>>stepBits, powers()[int64(k)&(steps-1)]
	y := point.plusProduct(point, r, point.hi*tail)
	scale := math.Float64frombits(uint64(doublings+1023) << 52)
	return wide{y.hi * scale, y.lo * scale}
}

// plusProduct returns a + b·r + tail, where tail is small beside the result.
func (a wide) plusProduct(b wide, r, tail float64) wide {
	p := product(b.hi, r)
	s := sum(a.hi, p.hi)
	return sum(s.hi, s.lo+p.lo+a.lo+b.lo*r+tail)
}

// A logPoint has a float close to steps/i, and the logarithm of its reciprocal.
type logPoint struct {
	inverse float64
	log     wide
}

// logPoints has the point for each i from steps/2 on.
var logPoints = sync.OnceValue(func() (table *[steps]logPoint) {
	table = new([steps]logPoint)
	for i := range table {
		inverse := steps / float64(i+steps/2)
		table[i] = logPoint{inverse, slowLog(inverse).neg()}
	}
	return table
})

func quickLog(x float64) wide {
	m, e := nearOne(x)
	point := logPoints()[int(m*steps+0.5)-steps/2]
	ratio := product(m, point.inverse)
	r := ratio.hi - 1
	tail := ratio.lo*(1-r*(1-r)) + r*r*r*(1.0/3-r*(1.0/4-r*(1.0/5-r*(1.0/6-r*(1.0/7-r*(1.0/8-r*(1.0/9)))))))

	doublings := product(e, ln2Hi)
	base := sum(doublings.hi, point.log.hi)
	linear := sum(base.hi, r)
	return linear.plusProduct(of(-r/2), r, base.lo+doublings.lo+e*ln2Lo+point.log.lo+tail)
}

// sines has the sine of each step of a whole turn.
var sines = sync.OnceValue(func() (table *[4 * steps]wide) {
	table = new([4 * steps]wide)
	for i := range steps/2 + 1 {
		sin, cos := sinCosReduced(0, wide{halfPiHi, halfPiMid}.mul(of(float64(i)/steps)))
		table[i], table[steps-i], table[steps+i], table[2*steps-i] = sin, cos, cos, sin
	}
	for i := range 2 * steps {
		table[2*steps+i] = table[i].neg()
	}
	return table
})

// quickSin returns the sine of x plus a number of steps, or NaN for a huge angle.
func quickSin(x float64, ahead int64) wide {
	if math.Abs(x) >= hugeAngle {
		return of(math.NaN())
	}
	k := math.RoundToEven(x * (steps / halfPiHi))
	middle := product(-k, halfPiMid/steps)
	reduced := sum(math.FMA(-k, halfPiHi/steps, x), middle.hi)
	r, rest := reduced.hi, reduced.lo+(middle.lo-k*(halfPiLo/steps))
	r2 := r * r
	sinTail := rest - r*r2*(1.0/6-r2*(1.0/120-r2*(1.0/5040)))
	cosTail := -r*rest - r2*(1.0/2-r2*(1.0/24-r2*(1.0/720-r2*(1.0/40320))))

	table, i := sines(), int64(k)+ahead
	sin, cos := table[i&(4*steps-1)], table[(i+quarterTurn)&(4*steps-1)]
	return sin.plusProduct(cos, r, cos.hi*sinTail+sin.hi*cosTail)
}
