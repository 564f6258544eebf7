package value

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestNumberingAgreesWithEqual(t *testing.T) {
	random, array := rand.New(rand.NewPCG(1, 2)), NewArray()
	var numbering Numbering
	var firsts []Value
	for range 2000 {
		n := random.Int32N(20)
		kinds := []Value{Int(n), Double(float64(n)), Big(big.NewInt(int64(n))), Text(strings.Repeat("12345", int(n))), Null, array, NewArray()}
		v := kinds[random.IntN(len(kinds))]
		want := slices.IndexFunc(firsts, func(first Value) bool { return Equal(first, v) })
		wantFirst := want < 0
		if wantFirst {
			want, firsts = len(firsts), append(firsts, v)
		}
		if got, first := numbering.Number(v); got != want || first != wantFirst {
			t.Fatalf("%s: got %d, %v, want %d, %v", v.TypeName(), got, first, want, wantFirst)
		}
	}
}
