// Package rank is a fast path for sorting numbers or strings. It defines no rule
// of the language: a test checks that its order is that of <=>.
//
// Each key gets a rank: a uint64 that is never less for a greater key. A radix
// sort orders the ranks much faster than a merge sort can compare values.
// Strings of equal rank are then compared in full.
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
// +1 and descending for -1. ok is false unless the keys are all strings,
// or all INTs and DOUBLEs.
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

// breakTies sorts each run of entries that have the same rank.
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

// ranked gives each key its rank. ok is false if rankOf refuses one.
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

// ofNumber ranks a number by its bits. Inverting those of a negative float, and
// setting the sign bit of any other, makes their unsigned order the numeric one.
func ofNumber(v value.Value) (uint64, bool) {
	x, ok := v.AsArithmetic()
	if math.Signbit(x) {
		return ^math.Float64bits(x), ok
	}
	return math.Float64bits(x) | 1<<63, ok
}

// ofString ranks a string by its first eight bytes. From the surrogates up, byte
// order is not UTF-16 order, so the rank stops at the first such character.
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

// minRadixEntries is the size below which a comparison sort is faster.
const minRadixEntries = 128

// sortByRank is a stable radix sort, a byte at a time. It skips the bytes at
// either end in which all ranks agree.
func sortByRank(entries []entry) []entry {
	if len(entries) < minRadixEntries {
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
