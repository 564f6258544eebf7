package rounded

import (
	"math"
	"testing"
)

// The expected values were computed in decimal arithmetic and by glibc.
func TestValues(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for i, c := range [][2]float64{
		{Pow(9, 1.5), 27}, {Pow(27, 1.0/3), 3}, {Pow(10000, 0.25), 10}, {Pow(10, -5), 1e-5}, {Pow(10, 23), 1e23}, {Pow(10, 308), 1e308},
		{Pow(1.1, 10), 2.5937424601000023}, {Pow(-2.5, 3), -15.625}, {Pow(2, -1074), 5e-324},
		{Pow(-8, 1.0/3), nan}, {Pow(1, nan), nan}, {Pow(-1, inf), nan}, {Pow(nan, 0), 1}, {Pow(0, -1), inf}, {Pow(10, 400), inf},
		{Exp(1), math.E}, {Exp(0), 1}, {Exp(709.5), 1.3549863193146328e308}, {Exp(710), inf}, {Exp(-inf), 0}, {Exp(nan), nan},
		{Log(math.E), 1}, {Log(1), 0}, {Log(10), math.Ln10}, {Log(1e-310), -713.8013788281542}, {Log(0), -inf}, {Log(-1), nan},
		{Sin(math.Pi), 1.2246467991473532e-16}, {Sin(-1), -0.8414709848078965}, {Sin(inf), nan},
		{Cos(math.Pi / 2), 6.123233995736766e-17}, {Cos(math.Pi), -1}, {Tan(math.Pi / 4), 0.9999999999999999},
		{Cos(1e22), 0.523214785395139}, {Sin(1e22), -0.8522008497671888}, {Sin(math.MaxFloat64), 0.004961954789184062},
		{Acos(0.9999999), 4.4721359910904126e-4}, {Acos(-1), math.Pi}, {Acos(1), 0}, {Asin(1), math.Pi / 2}, {Asin(0.5), 0.5235987755982989}, {Asin(2), nan},
		{Atan(1), math.Pi / 4}, {Atan(inf), math.Pi / 2}, {Atan2(-1, -1), -3 * math.Pi / 4}, {Atan2(0, -1), math.Pi},
	} {
		if got, want := c[0], c[1]; got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("case %d: got %v, want %v", i, got, want)
		}
	}
}

func TestPowIsExact(t *testing.T) {
	for operands, want := range map[[2]float64]bool{
		{9, 1.5}: true, {7, 10}: true, {3, 33}: true, {-0.5, 3}: true, {2, -1000}: true, {1, 0.3}: true, {0.1, 1}: true, {0.1, 0}: true,
		{3, 34}: false, {27, 1.0 / 3}: false, {2, 0.5}: false, {10, -1}: false, {10, 23}: false, {0.1, 2}: false,
	} {
		if got := PowIsExact(operands[0], operands[1]); got != want {
			t.Errorf("PowIsExact%v = %v", operands, got)
		}
	}
}
