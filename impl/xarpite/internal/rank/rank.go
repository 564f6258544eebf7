// Package rank is a shortcut for sorting numbers or strings. It holds no rule of
// the language: a test holds its order to that of <=>.
//
// Each key gets a rank, a word that never contradicts its order, and words sort
// much faster than values compare.
package rank

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

type entry struct {
	rank  uint64
	index int32
}

// Order returns the indices of keys in stable order, ascending for the direction
// +1 and descending for -1. It fails unless all are strings, or all INTs and DOUBLEs.
func Order(keys []value.Value, direction int) (order []int32, ok bool) {
	if entries, ok := ranked(keys, direction, ofNumber); ok {
		return indices(sortByRank(entries)), true
	}
	entries, ok := ranked(keys, direction, ofString)
	entries = sortByRank(entries)
	breakTies(entries, func(a, b entry) int {
		left, right := value.String(keys[a.index]).Text(), value.String(keys[b.index]).Text()
		return cmp.Or(wtf8.Compare(left, right)*direction, int(a.index-b.index))
	})
	return indices(entries), ok
}

func indices(entries []entry) []int32 {
	order := make([]int32, len(entries))
	for i, e := range entries {
		order[i] = e.index
	}
	return order
}

// breakTies sorts each run of one rank.
func breakTies(entries []entry, compare func(a, b entry) int) {
	for len(entries) > 0 {
		tied := 1
		for tied < len(entries) && entries[tied].rank == entries[0].rank {
			tied++
		}
		slices.SortFunc(entries[:tied], compare)
		entries = entries[tied:]
	}
}

func ranked(keys []value.Value, direction int, rankOf func(value.Value) (uint64, bool)) (entries []entry, ok bool) {
	for i, key := range keys {
		rank, ok := rankOf(key)
		if !ok {
			return nil, false
		}
		if direction < 0 {
			rank = ^rank
		}
		entries = append(slices.Grow(entries, len(keys)-i), entry{rank, int32(i)})
	}
	return entries, true
}

// ofNumber turns the sign and the magnitude of a float into one ascending count.
func ofNumber(v value.Value) (uint64, bool) {
	x, ok := v.AsArithmetic()
	if math.Signbit(x) {
		return ^math.Float64bits(x), ok
	}
	return math.Float64bits(x) | 1<<63, ok
}

// ofString takes the first bytes, as far as they are in the order of UTF-16.
func ofString(v value.Value) (uint64, bool) {
	const firstSurrogateByte = 0xED
	text, ok := v.AsText()
	var prefix [8]byte
	for i := range copy(prefix[:], text) {
		if prefix[i] >= firstSurrogateByte {
			prefix[i] = firstSurrogateByte
			clear(prefix[i+1:])
		}
	}
	return binary.BigEndian.Uint64(prefix[:]), ok
}

// sortByRank is a stable radix sort, a byte at a time, where there are enough entries to pay for it.
func sortByRank(entries []entry) []entry {
	if len(entries) < 128 {
		slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.rank, b.rank) })
		return entries
	}
	var differing uint64
	for _, e := range entries {
		differing |= e.rank ^ entries[0].rank
	}
	spare := make([]entry, len(entries))
	for shift := bits.TrailingZeros64(differing); shift < bits.Len64(differing); shift += 8 {
		var next [256]int // where each byte's entries go
		for _, e := range entries {
			next[byte(e.rank>>shift)]++
		}
		start := 0
		for b, count := range next {
			next[b] = start
			start += count
		}
		for _, e := range entries {
			spare[next[byte(e.rank>>shift)]] = e
			next[byte(e.rank>>shift)]++
		}
		entries, spare = spare, entries
	}
	return entries
}
