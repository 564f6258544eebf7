package value

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// ParseInteger reads digits with an optional sign.
func ParseInteger(s string, base int) (Value, bool) {
	if n, err := strconv.ParseInt(s, base, 32); err == nil {
		return Int(int32(n)), true
	}
	n, ok := new(big.Int).SetString(s, base)
	return Big(n), ok
}

// ParseNumber reads a string as the + operator does.
//
// Spec: number.md#conversion-to-a-number
func ParseNumber(s string) (Value, error) {
	if n, ok := fewDigits(s); ok {
		return Int(n), nil
	}
	return parseAnyNumber(s)
}

// fewDigits is a shortcut for digits that cannot overflow an INT.
func fewDigits(s string) (n int32, ok bool) {
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + int32(digit)
	}
	return n, s != "" && len(s) <= 9
}

func parseAnyNumber(s string) (Value, error) {
	if !strings.Contains(s, ".") {
		if n, ok := ParseInteger(s, 10); ok {
			return n, nil
		}
	}
	trimmed := strings.TrimSpace(s)
	unsigned := strings.TrimLeft(trimmed, "+-")
	// Go accepts more spellings than Xarpite: hexadecimal, underscores, "inf".
	if unsigned == "NaN" || unsigned == "Infinity" || strings.Trim(unsigned, "0123456789.eE+-") == "" {
		if x, err := strconv.ParseFloat(trimmed, 64); err == nil || math.IsInf(x, 0) {
			return Double(x + 0), nil // "-0.0" is 0.0
		}
	}
	return Null, Errorf("%.40q is not a number", s)
}

// FormatDouble writes the shortest digits that identify x, always with a
// point, and with an exponent outside 0.001 ≤ |x| < 10^7.
func FormatDouble(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "NaN"
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	case size == 0 || 1e-3 <= size && size < 1e7:
		return withPoint(strconv.FormatFloat(x, 'f', -1, 64))
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return withPoint(digits) + "E" + strconv.Itoa(power)
}

func withPoint(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}

// Saturate truncates x to the nearest INT; NaN becomes 0.
func Saturate(x float64) int32 {
	if math.IsNaN(x) {
		return 0
	}
	return int32(max(math.MinInt32, min(x, math.MaxInt32)))
}

// Exact accepts a number that is a whole one in the range of INT.
func Exact(v Value) (int, error) {
	x, ok := v.AsNumber()
	if !ok {
		return 0, WrongType("a number", v)
	}
	if n := Saturate(x); float64(n) == x {
		return int(n), nil
	}
	return 0, Errorf("expected a whole number in the range of INT, got %s", strconv.FormatFloat(x, 'g', -1, 64))
}
