package builtin

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// bigOf is BIG.of, whose row is in math.go.
func bigOf(e *env, args []Value) (Value, error) {
	if args[0].Class() == value.BigClass {
		return args[0], nil
	}
	if text, ok := args[0].AsText(); ok {
		return e.parseBig(text)
	}
	x, ok := args[0].AsArithmetic()
	if !ok {
		return null, errUsage
	}
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return null, value.Throwf("Cannot convert to BIG: %s", value.FormatDouble(x))
	}
	if math.Abs(x) > value.MaxExactInteger {
		e.Scheduler.Unspecified()
	}
	// The official engines take the shortest spelling, not the exact binary value.
	return e.parseBig(strconv.FormatFloat(math.Floor(x), 'f', -1, 64))
}

// parseBig reads an integer, or a decimal fraction whose value is whole.
func (e *env) parseBig(text string) (Value, error) {
	if n, ok := new(big.Int).SetString(text, 10); ok {
		return value.Big(n), nil
	}
	// big.Rat alone would also take "1e3", "4/2", "0x1.0" and underscores.
	if strings.Contains(text, ".") && strings.Trim(text, "0123456789.eE+-") == "" {
		if r, ok := new(big.Rat).SetString(text); !ok {
			e.Scheduler.Unspecified() // the engines read some malformed fractions, such as "."
		} else if r.IsInt() {
			return value.Big(r.Num()), nil
		}
	}
	if text == "" {
		e.Scheduler.Unspecified()
	}
	return null, value.Errorf("%.40q is not an integer", text)
}
