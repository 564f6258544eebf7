package compile

import (
	"slices"
	"strconv"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
)

// The last digits of a power, a logarithm or a trigonometric function are left open,
// but a script such as "$%.3f(SIN(1))" rounds them away. This file keeps a metered
// run from reporting such a script. It looks only at a result that goes straight
// into a format: following one through variables and operators would need a mark
// on every number, and so slow down all arithmetic.
//
// Spec: math.md#accuracy

var inexactBuiltins = []string{"POW", "EXP", "LOG", "SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN", "ATAN2"}

// maxRelativeError is far more than the error of any engine's mathematical library.
const maxRelativeError = 1e-12

// embedded compiles the expression in $(…) or $%…(…).
func (c *compiler) embedded(n *syntax.Embedding) Code {
	rt, code := c.rt, c.expr(n.X)
	if !rt.Scheduler.Metered() || n.Format == nil || n.Format.Precision < 0 || !isInexactOperation(n.X) {
		return code
	}
	return func(f *Frame) (Value, error) {
		v, inexact, err := rt.Scheduler.CollectInexact(code, f)
		x, _ := v.AsNumber()
		onlyTheResult := err == nil && slices.Equal(inexact, []float64{x})
		if len(inexact) > 0 && !(onlyTheResult && roundsSafely(x, n.Format.Precision)) {
			rt.Scheduler.Unspecified()
		}
		return v, err
	}
}

// isInexactOperation reports whether n is a power or a call of one of inexactBuiltins.
func isInexactOperation(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Block:
		return len(n.Items) == 1 && isInexactOperation(n.Items[0])
	case *syntax.Binary:
		return n.Op == "^"
	case *syntax.Call:
		name, ok := n.Callee.(*syntax.Ident)
		return ok && !n.Partial && slices.Contains(inexactBuiltins, name.Name)
	}
	return false
}

// roundsSafely reports whether every number near x has the same digits, up to the precision.
func roundsSafely(x float64, precision int) bool {
	const maxPrecision = 15 // bounds the work, since a script can ask for any precision
	digits := func(y float64) string { return strconv.FormatFloat(y, 'f', precision, 64) }
	return precision <= maxPrecision && digits(x*(1-maxRelativeError)) == digits(x*(1+maxRelativeError))
}
