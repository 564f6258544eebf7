package spec

import "slices"

// A pair is an item of each of two lists. One is nil if its list has no counterpart.
type pair[T any] struct{ a, b *T }

// align pairs the items of two lists in order, so that the total of likeness is
// as high as possible. An item that only one list has then shifts no other pair.
// This is the Needleman-Wunsch algorithm. isSame tells the items that can be paired
// at once, which saves its quadratic cost on lists that agree.
func align[T any](a, b []T, isSame func(a, b *T) bool, likeness func(a, b *T) int) (pairs []pair[T]) {
	for len(a) > 0 && len(b) > 0 && isSame(&a[0], &b[0]) {
		pairs = append(pairs, pair[T]{&a[0], &b[0]})
		a, b = a[1:], b[1:]
	}
	const (
		onlyA = iota
		onlyB
		both
	)
	// steps[i][j] is the first step of the best alignment of a[i:] and b[j:].
	// row[j] is the score of that alignment, and below[j] that of a[i+1:] and b[j:].
	steps := make([][]byte, len(a))
	below, row := make([]int, len(b)+1), make([]int, len(b)+1)
	for i := len(a) - 1; i >= 0; i-- {
		steps[i] = make([]byte, len(b))
		for j := len(b) - 1; j >= 0; j-- {
			scores := [...]int{onlyA: below[j], onlyB: row[j+1], both: below[j+1] + likeness(&a[i], &b[j])}
			row[j] = slices.Max(scores[:])
			steps[i][j] = byte(slices.Index(scores[:], row[j]))
		}
		below, row = row, below
	}
	for i, j := 0, 0; i < len(a) || j < len(b); {
		var p pair[T]
		takeA := j == len(b) || i < len(a) && steps[i][j] != onlyB
		takeB := i == len(a) || j < len(b) && steps[i][j] != onlyA
		if takeA {
			p.a = &a[i]
			i++
		}
		if takeB {
			p.b = &b[j]
			j++
		}
		pairs = append(pairs, p)
	}
	return pairs
}

// The scores that a likeness is summed from. Each is so much larger than the next
// that a run of poor pairs does not outweigh one good pair.
const (
	strongMatch = 1 << 16
	weakMatch   = 1 << 8
	anyMatch    = 1
)
