package rounded

import (
	"math"
	"math/big"
	"sync"
)

// hugePrecision covers the 1024 bits before the point of the largest angle, and
// leaves more after the point than a wide holds.
const hugePrecision = 1300

func bigFloat(x float64) *big.Float { return big.NewFloat(x).SetPrec(hugePrecision) }

// bigHalfPi is π/2 by Machin's formula: π/4 = 4·atan(1/5) − atan(1/239).
var bigHalfPi = sync.OnceValue(func() *big.Float {
	first, second := bigFloat(8), bigFloat(2)
	first.Mul(first, atanOfInverse(5))
	second.Mul(second, atanOfInverse(239))
	return first.Sub(first, second)
})

// atanOfInverse sums the series of atan(1/n).
func atanOfInverse(n float64) *big.Float {
	total, power := bigFloat(0), bigFloat(1)
	power.Quo(power, bigFloat(n))
	for k := 1.0; power.MantExp(nil) > -hugePrecision; k += 2 {
		total.Add(total, bigFloat(0).Quo(power, bigFloat(k)))
		power.Quo(power, bigFloat(-n*n))
	}
	return total
}

// reduceHuge writes x as k · π/2 + r, with |r| up to π/4. It returns k modulo 4.
func reduceHuge(x float64) (k int64, r wide) {
	quarters := bigFloat(0).Quo(bigFloat(x), bigHalfPi())
	nearest, _ := bigFloat(0).Add(quarters, bigFloat(math.Copysign(0.5, x))).Int(nil)
	rest := quarters.Sub(quarters, bigFloat(0).SetInt(nearest))
	rest.Mul(rest, bigHalfPi())
	r.hi, _ = rest.Float64()
	r.lo, _ = rest.Sub(rest, bigFloat(r.hi)).Float64()
	return nearest.Mod(nearest, big.NewInt(4)).Int64(), r
}
