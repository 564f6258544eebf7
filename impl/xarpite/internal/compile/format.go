package compile

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// addFormatted adds the text of one $%…(v) to a template. A format that
// contradicts itself is an error here, at run time, and not a syntax error.
//
// Spec: format.md#conversions
func addFormatted(rt *ops.Runtime, joiner *value.Joiner, format *syntax.Format, v Value) error {
	if problem := contradiction(format); problem != "" {
		return value.Errorf("%s", problem)
	}
	if err := rt.Scheduler.Charge(max(format.Width, format.Precision)); err != nil {
		return err
	}
	text, err := convert(rt, format, v)
	if err != nil {
		return err
	}
	first, second, third := pad(format, text)
	add := func(piece string) error { return joiner.Add(value.String(value.Text(piece))) }
	return cmp.Or(add(first), add(second), add(third))
}

// contradiction says what is wrong with a format, or returns "".
func contradiction(format *syntax.Format) string {
	switch {
	case format.Plus && format.Space:
		return "a format cannot have both + and a space"
	case (format.Plus || format.Space) && format.Verb == 's':
		return "a string has no sign to format"
	case format.Precision >= 0 && format.Verb != 'f':
		return "only the conversion f takes a precision"
	}
	return ""
}

func convert(rt *ops.Runtime, format *syntax.Format, v Value) (string, error) {
	switch format.Verb {
	case 's':
		return rt.TextOf(v)
	case 'f':
		return formatFraction(rt, v, format.Precision)
	}
	n, err := value.Exact(v)
	if format.Verb == 'd' {
		return strconv.Itoa(n), err
	}
	digits := strconv.FormatInt(int64(n), 16)
	if format.Verb == 'X' {
		digits = strings.ToUpper(digits)
	}
	return digits, err
}

// formatFraction is the conversion f. It rounds the decimal spelling, ties away
// from zero, so 1.005 gives 1.01 although the nearest DOUBLE is a little less.
// A negative precision stands for none.
func formatFraction(rt *ops.Runtime, v Value, precision int) (string, error) {
	x, ok := v.AsNumber()
	if !ok {
		return "", value.WrongType("a number", v)
	}
	isNegativeZero := x == 0 && math.Signbit(x) && precision < 0
	if rt.Scheduler.Metered() {
		isRounded := v.Big() != nil && math.Abs(x) >= value.MaxExactInteger
		if isNegativeZero || isRounded || value.HasAmbiguousDigits(x) {
			rt.Scheduler.Unspecified()
		}
	}
	if isNegativeZero {
		return negativeZero, nil
	}
	digits := make([]byte, 0, 32)
	switch {
	case !math.IsNaN(x) && !math.IsInf(x, 0):
		digits = strconv.AppendFloat(digits, math.Abs(x), 'f', -1, 64)
	case precision >= 0:
		return "", value.Errorf("%s has no digits to round", value.FormatDouble(x))
	default:
		return value.FormatDouble(x), nil
	}
	if precision >= 0 {
		digits = roundDecimal(digits, precision)
	}
	if x < 0 {
		return "-" + string(digits), nil
	}
	return string(digits), nil
}

// negativeZero is what the native and JVM engines write for -0.0 when there is
// no precision. They do not take its minus for a sign.
const negativeZero = "-0"

// roundDecimal leaves precision digits after the point, and no point if that is 0.
func roundDecimal(digits []byte, precision int) []byte {
	point := bytes.IndexByte(digits, '.')
	if point < 0 {
		point, digits = len(digits), append(digits, '.')
	}
	end := point + 1 + precision
	for len(digits) <= end {
		digits = append(digits, '0')
	}
	kept := bytes.TrimSuffix(digits[:end], []byte("."))
	if digits[end] >= '5' {
		return increment(kept)
	}
	return kept
}

// increment adds one to the last digit, with carry.
func increment(digits []byte) []byte {
	for i, digit := range slices.Backward(digits) {
		switch digit {
		case '.':
		case '9':
			digits[i] = '0'
		default:
			digits[i]++
			return digits
		}
	}
	return append([]byte{'1'}, digits...)
}

// pad returns the sign, the text and the padding, in the order that they are written.
func pad(format *syntax.Format, text string) (first, second, third string) {
	sign := ""
	switch {
	case format.Verb != 's' && strings.HasPrefix(text, "-") && (text != negativeZero || format.Precision >= 0):
		sign, text = "-", text[1:]
	case format.Plus:
		sign = "+"
	case format.Space:
		sign = " "
	}
	filler := " "
	if format.Zero {
		filler = "0"
	}
	padding := strings.Repeat(filler, max(0, format.Width-len(sign)-wtf8.Len(text)))
	switch {
	case format.Left:
		return sign, text, padding
	case format.Zero:
		return sign, padding, text
	}
	return padding, sign, text
}
