package value

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
)

// MaxExactInteger is the size up to which a DOUBLE holds every integer.
const MaxExactInteger = 1 << 53

// ParseInteger reads digits with an optional sign.
func ParseInteger(s string, base int) (Value, bool) {
	if n, err := strconv.ParseInt(s, base, 32); err == nil {
		return Int(int32(n)), true
	}
	n, ok := new(big.Int).SetString(s, base)
	return Big(n), ok
}

// ParseNumber reads a string as the + operator does. portable is false
// for a form on which the official engines differ.
//
// Spec: number.md#strings
func ParseNumber(s string) (n Value, portable bool, err error) {
	if n, ok := parseSmallInt(s); ok {
		return Int(n), true, nil
	}
	return parseAnyNumber(s)
}

// maxSafeDigits is the number of digits that cannot overflow an INT.
const maxSafeDigits = 9

// parseSmallInt is a fast path of parseAnyNumber for a few ASCII digits.
func parseSmallInt(s string) (n int32, ok bool) {
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + int32(digit)
	}
	return n, s != "" && len(s) <= maxSafeDigits
}

func parseAnyNumber(s string) (n Value, portable bool, err error) {
	if !strings.Contains(s, ".") {
		if n, ok := ParseInteger(s, 10); ok {
			return n, true, nil
		}
	}
	if x, ok := parseDecimal(strings.Trim(s, portableSpace)); ok {
		return Double(x), true, nil
	}
	if n, err := strconv.ParseInt(ASCIIDigits(s), 10, 32); err == nil {
		return Int(int32(n)), true, nil
	}
	trimmed := strings.TrimFunc(s, func(r rune) bool { return r <= ' ' })
	if x, ok := parseJavaDouble(trimmed); ok {
		return Double(x), false, nil
	}
	return Null, !isJavaScriptNumber(s), Errorf("%.40q is not a number", s)
}

// portableSpace is the white space that every engine allows around a number.
const portableSpace = " \t\n\v\f\r"

// parseDecimal reads the forms of a DOUBLE that every engine reads.
func parseDecimal(s string) (x float64, ok bool) {
	// strconv alone would also take hexadecimal digits, underscores and "inf".
	isWord := s == "NaN" || strings.TrimLeft(s, "+-") == "Infinity"
	if !isWord && strings.Trim(s, "0123456789.eE+-") != "" {
		return 0, false
	}
	return parseFloat(s)
}

// parseJavaDouble reads what the native and JVM engines read: Java's forms,
// with a type suffix as in "10d", a signed NaN, or hexadecimal as in "0x1p3".
func parseJavaDouble(s string) (x float64, ok bool) {
	if s == "+NaN" || s == "-NaN" {
		return math.NaN(), true
	}
	if n := len(s) - 1; n > 0 && strings.Contains("dDfF", s[n:]) && strings.Contains("0123456789.", s[n-1:n]) {
		s = s[:n]
	}
	if strings.ContainsAny(s, "xX") && !strings.Contains(s, "_") {
		return parseFloat(s)
	}
	return parseDecimal(s)
}

// parseFloat gives an infinity for a number that is too large, and 0.0 for "-0.0".
func parseFloat(s string) (x float64, ok bool) {
	x, err := strconv.ParseFloat(s, 64)
	return x + 0, err == nil || math.IsInf(x, 0)
}

// isJavaScriptNumber reports whether s has a form that only the Node engine
// reads: white space beyond ASCII, "nan" in any case, or a prefix such as 0x.
func isJavaScriptNumber(s string) bool {
	trimmed := strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' })
	if _, ok := parseDecimal(trimmed); ok {
		return true
	}
	lower := strings.ToLower(trimmed)
	for _, prefix := range []string{"0x", "0o", "0b"} {
		if strings.HasPrefix(lower, prefix) {
			return true
		}
	}
	return strings.TrimLeft(lower, "+-") == "nan" || trimmed == "" && strings.Trim(s, portableSpace) != ""
}

// ASCIIDigits replaces the decimal digits of every script, and the full-width
// Latin letters, with their ASCII forms. It leaves alone those beyond U+FFFF,
// as the official engines do.
func ASCIIDigits(s string) string {
	return strings.Map(func(r rune) rune {
		if 'Ａ' <= r && r <= 'Ｚ' || 'ａ' <= r && r <= 'ｚ' {
			return r - 'Ａ' + 'A'
		}
		for _, digits := range unicode.Digit.R16 { // each range runs from a zero to its nine
			if rune(digits.Lo) <= r && r <= rune(digits.Hi) {
				return '0' + r - rune(digits.Lo)
			}
		}
		return r
	}, s)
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
	if math.Abs(x) == math.SmallestNonzeroFloat64 {
		// The native and JVM engines write the nearest two digits, not 5.0.
		return strconv.FormatFloat(math.Copysign(4.9, x), 'f', 1, 64) + "E-324"
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return withPoint(digits) + "E" + strconv.Itoa(power)
}

// HasAmbiguousDigits reports whether the official engines may write x with
// different digits: it is subnormal, or it lies exactly halfway between two of
// its shortest spellings.
func HasAmbiguousDigits(x float64) bool {
	const (
		leastNormal = 0x1p-1022
		// The exact value of a tie has at most 18 digits. So it has at most 25
		// bits after the point, since each of those multiplies its digits by 5.
		tieScale = 1 << 25
		// No shorter spelling than this can be a tie.
		leastTieDigits = 16
	)
	x = math.Abs(x)
	if 0 < x && x < leastNormal {
		return true
	}
	if scaled := x * tieScale; scaled != math.Floor(scaled) || x == math.Floor(x) {
		return false
	}
	digits, _, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	shortest := len(digits) - len(".")
	if shortest < leastTieDigits {
		return false
	}
	exact, _, _ := strings.Cut(strconv.FormatFloat(x, 'e', 2*shortest, 64), "e")
	return len(strings.TrimRight(exact, "0")) == len(digits)+1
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
