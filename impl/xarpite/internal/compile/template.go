package compile

import (
	"bytes"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func (c *compiler) template(n *syntax.Template) Code {
	type part struct {
		code Code
		at   *value.Position
	}
	rt, parts := c.rt, make([]part, len(n.Parts))
	for i, node := range n.Parts {
		switch embedding, ok := node.(*syntax.Embedding); {
		case !ok:
			parts[i] = part{c.expr(node), c.at(n)}
		case embedding.Format == nil:
			parts[i] = part{c.expr(embedding.X), c.at(node)}
		default:
			parts[i] = part{c.unary(node, c.expr(embedding.X), formatter(embedding.Format)), c.at(node)}
		}
	}
	return func(f *Frame) (Value, error) {
		var joiner value.Joiner
		for _, part := range parts {
			v, err := part.code(f)
			if err != nil {
				return null, err
			}
			s, err := rt.ToString(v)
			if err == nil {
				err = joiner.Add(value.String(s))
			}
			if err != nil {
				return null, part.at.Mark(err)
			}
		}
		v, err := joiner.Value()
		return v, parts[0].at.Mark(err)
	}
}

// formatter refuses a format that contradicts itself only when it runs.
//
// Spec: format.md#conversions
func formatter(format *syntax.Format) conversion {
	if problem := contradiction(format); problem != "" {
		return func(*ops.Runtime, Value) (Value, error) { return null, value.Errorf("%s", problem) }
	}
	return func(rt *ops.Runtime, v Value) (Value, error) {
		text, err := convert(rt, format, v)
		return value.Text(pad(format, text)), err
	}
}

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
		return fixed(v, format.Precision)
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

// fixed rounds the decimal spelling, ties away from zero, so 1.005 gives 1.01
// although the nearest DOUBLE is a little less.
func fixed(v Value, precision int) (string, error) {
	x, ok := v.AsNumber()
	if !ok {
		return "", value.WrongType("a number", v)
	}
	digits := make([]byte, 0, 32)
	switch {
	case v.Big() != nil:
		digits = append(digits, new(big.Int).Abs(v.Big()).String()...)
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

// roundDecimal leaves so many digits after the point, and no point if that is none.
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

func pad(format *syntax.Format, text string) string {
	sign := ""
	switch {
	case format.Verb != 's' && strings.HasPrefix(text, "-"):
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
		return sign + text + padding
	case format.Zero:
		return sign + padding + text
	}
	return padding + sign + text
}
