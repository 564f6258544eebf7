package paraphrase

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
)

// A rank orders the numeric types: a result has the higher of its operands'.
type rank int

const (
	notNumber rank = iota
	intRank
	longRank
	bigRank
	floatRank
	doubleRank
)

// numberOf returns a number as a real and, if it is an integer, as one too.
func numberOf(v value) (r rank, n *big.Int, x float64) {
	switch v := v.(type) {
	case int32:
		return intRank, big.NewInt(int64(v)), float64(v)
	case int64:
		return longRank, big.NewInt(v), float64(v)
	case *big.Int:
		x, _ = v.Float64()
		return bigRank, v, x
	case float32:
		return floatRank, nil, float64(v)
	case float64:
		return doubleRank, nil, v
	}
	return notNumber, nil, 0
}

var errZero = errors.New("the divisor is zero")

func operate(op string, a, b value) (value, error) {
	rankA, m, x := numberOf(a)
	rankB, n, y := numberOf(b)
	result := max(rankA, rankB)
	switch {
	case min(rankA, rankB) == notNumber:
		return operateOnOthers(op, a, b)
	case isComparison(op) && result < floatRank:
		return holds(op, m.Cmp(n)), nil
	case isComparison(op):
		return holds(op, cmp.Compare(x, y)), nil
	case op == "%" && result >= floatRank:
		return nil, errors.New("expected two integers")
	case (op == "/" || op == "%") && y == 0:
		return nil, errZero
	case result >= floatRank:
		real := map[string]float64{"+": x + y, "-": x - y, "*": x * y, "/": x / y}[op]
		if result == floatRank {
			return float32(real), nil
		}
		return real, nil
	}
	z := new(big.Int)
	map[string]func(x, y *big.Int) *big.Int{"+": z.Add, "-": z.Sub, "*": z.Mul, "/": z.Quo, "%": z.Rem}[op](m, n)
	wrapped := int64(new(big.Int).And(z, new(big.Int).SetUint64(1<<64-1)).Uint64())
	return map[rank]value{intRank: int32(wrapped), longRank: wrapped, bigRank: z}[result], nil
}

func operateOnOthers(op string, a, b value) (value, error) {
	s, aIsString := a.(string)
	t, bIsString := b.(string)
	_, isBool := a.(bool)
	_, isSymbol := a.(symbol)
	switch {
	case aIsString && bIsString && op == "+":
		return s + t, nil
	case aIsString && bIsString && isComparison(op):
		return holds(op, cmp.Compare(s, t)), nil
	case (isBool || isSymbol) && typeOf(a) == typeOf(b) && (op == "==" || op == "!="):
		return a == b == (op == "=="), nil
	}
	return nil, fmt.Errorf("not defined for %s and %s", typeOf(a), typeOf(b))
}

func isComparison(op string) bool { return len(op) == 2 || op == "<" || op == ">" }

func holds(op string, order int) bool {
	return map[string]bool{"<": order < 0, ">": order > 0, "<=": order <= 0, ">=": order >= 0, "==": order == 0, "!=": order != 0}[op]
}
