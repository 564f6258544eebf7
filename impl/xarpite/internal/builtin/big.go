package builtin

import (
	"math"
	"math/big"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func bigOf(_ *env, args []Value) (Value, error) {
	if args[0].Class() == value.BigClass {
		return args[0], nil
	}
	if digits, ok := args[0].AsText(); ok {
		n, ok := new(big.Int).SetString(digits, 10)
		if !ok {
			return null, value.Errorf("%.40q is not an integer", digits)
		}
		return value.Big(n), nil
	}
	x, ok := args[0].AsArithmetic()
	if !ok {
		return null, errUsage
	}
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return null, value.Throwf("Cannot convert to BIG: %s", value.FormatDouble(x))
	}
	n, _ := big.NewFloat(math.Floor(x)).Int(nil)
	return value.Big(n), nil
}
