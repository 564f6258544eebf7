package builtin

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func TestUnquotedCellsChangeNothing(t *testing.T) {
	characters := []string{",", " ", "\t", "、", "a", "あ"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		d, line := dialect{characters[random.IntN(4)], `"`}, ""
		for range random.IntN(10) {
			line += characters[random.IntN(len(characters))]
		}
		quick, plain := d.unquotedCells(line).Array(), d.cells(line).Array()
		if !slices.EqualFunc(quick.Items(), plain.Items(), value.Equal) {
			t.Fatalf("the cells of %q differ, with the separator %q", line, d.separator)
		}
	}
}
