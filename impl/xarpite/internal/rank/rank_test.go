package rank

import (
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func TestOrderIsThatOfTheOperator(t *testing.T) {
	rt := ops.NewRuntime(t.Context(), io.Discard, io.Discard, 0)
	random := rand.New(rand.NewPCG(1, 2))
	edges := []float64{0, math.Copysign(0, -1), math.NaN(), math.Inf(1), math.Inf(-1), 1, -1, 5e-324}
	units := []uint16{0, 'a', 'a', 'a', 'b', 0xE9, 0xD7FF, 0xD83D, 0xDC00, 0xDE00, 0xE000, 0xFFFF}
	kinds := []func() value.Value{
		func() value.Value { return value.Int(random.Int32() - 1<<30) },
		func() value.Value {
			return []value.Value{
				value.Int(random.Int32N(7) - 3),
				value.Double(edges[random.IntN(len(edges))]),
				value.Double(random.NormFloat64()),
			}[random.IntN(3)]
		},
		func() value.Value {
			var text []uint16
			for range random.IntN(6) {
				text = append(text, units[random.IntN(len(units))])
			}
			return value.Text(strings.Repeat("a", random.IntN(9)) + wtf8.Encode(text...))
		},
	}
	for round := range 300 {
		keys, want := make([]value.Value, random.IntN(400)), []int32{}
		for i := range keys {
			keys[i], want = kinds[round%len(kinds)](), append(want, int32(i))
		}
		direction := 1 - round%2*2
		slices.SortStableFunc(want, func(i, j int32) int {
			order, err := rt.Compare(keys[i], keys[j])
			if err != nil {
				t.Fatal(err)
			}
			return order * direction
		})
		if got, ok := Order(keys, direction); !ok || !slices.Equal(got, want) {
			t.Fatalf("round %d: got %v, want %v", round, got, want)
		}
	}
}

func TestMixedKeysAreLeftToTheRule(t *testing.T) {
	for _, other := range []value.Value{value.Text("1"), value.Null, value.Big(big.NewInt(1))} {
		if _, ok := Order([]value.Value{value.Int(1), other}, 1); ok {
			t.Errorf("an INT and a %s were sorted", other.TypeName())
		}
	}
}
