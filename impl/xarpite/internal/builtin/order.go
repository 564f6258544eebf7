package builtin

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// orderRows has the functions that rearrange a whole stream.
func orderRows() []section {
	const (
		plain   = "(stream: STREAM<VALUE>): STREAM<VALUE>"
		keyed   = "(by: keyGetter: VALUE -> VALUE; stream: STREAM<VALUE>): STREAM<VALUE>"
		sorting = plain + " | (comparator: VALUE, VALUE -> INT; stream: STREAM<VALUE>): STREAM<VALUE> | " + keyed
	)
	return []section{
		spec("stream-functions.md#reverse",
			fn("REVERSE", plain, 1, 1, rearrange(func(_ *env, items, _ []Value) error {
				slices.Reverse(items)
				return nil
			}))),
		spec("stream-functions.md#shuffle",
			fn("SHUFFLE", plain, 1, 1, rearrange(func(_ *env, items, _ []Value) error {
				rand.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
				return nil
			})).impure()),
		spec("stream-functions.md#sort",
			fn("SORT", sorting, 1, 2, rearrange(sortIn(+1)))),
		spec("stream-functions.md#sortr",
			fn("SORTR", sorting, 1, 2, rearrange(sortIn(-1)))),
		spec("stream-functions.md#distinct-and-uniq",
			fn("DISTINCT", plain+" | "+keyed, 1, 2, distinct).alias("UNIQ")),
		spec("stream-functions.md#group",
			fn("GROUP", "<T, K> ([keyGetter: [by: ]T -> K; ]stream: STREAM<T>): STREAM<[K; ARRAY<T>]>", 1, 2, group)),
		spec("stream-functions.md#transpose-and-zip",
			fn("TRANSPOSE", "<T> ([fill: [fill: ]T; ]table: STREAM<ARRAY<T>>): STREAM<ARRAY<T>>", 1, 2, transpose).alias("ZIP")),
	}
}

// rearrange makes a function that reads its stream at once and reorders it in place.
func rearrange(reorder func(e *env, items, options []Value) error) function {
	return func(e *env, args []Value) (Value, error) {
		if !last(args).IsStream() {
			return last(args), nil
		}
		items, err := e.Collect(last(args))
		if err == nil {
			err = reorder(e, items, args[:len(args)-1])
		}
		return value.StreamOf(items), err
	}
}

// sortIn sorts stably in a direction, asking for each item's key once.
func sortIn(direction int) func(e *env, items, options []Value) error {
	return func(e *env, items, options []Value) (err error) {
		keys, compare, natural := items, e.Compare, true
		if getter, ok := named(optional(options, 0), "by"); ok && len(items) > 1 {
			keys = make([]Value, len(items))
			for i, item := range items {
				if keys[i], err = e.Call(getter, item); err != nil {
					return err
				}
			}
		} else if len(options) > 0 {
			compare, natural = func(a, b Value) (int, error) { return ops.AsOrder(e.Call(options[0], a, b)) }, false
		}
		order := make([]int32, len(items))
		if !natural || !sortInts(order, keys, direction) {
			for i := range order {
				order[i] = int32(i)
			}
			err = mergeSort(order, make([]int32, len(order)/2), func(i, j int32) (bool, error) {
				c, err := compare(keys[i], keys[j])
				return c*direction <= 0, err
			})
		}
		permute(items, order)
		return err
	}
}

// sortInts fills order if every key is an INT: a key and its index then fit one
// word, and words sort much faster than values compare.
func sortInts(order []int32, keys []Value, direction int) bool {
	words := make([]int64, len(keys))
	for i, key := range keys {
		n, ok := key.AsInt()
		if !ok {
			return false
		}
		if direction < 0 {
			n = ^n
		}
		words[i] = int64(n)<<32 | int64(i)
	}
	slices.Sort(words)
	for i, word := range words {
		order[i] = int32(word & math.MaxInt32)
	}
	return true
}

// mergeSort stands in for slices.SortStableFunc, which cannot stop at an error
// and calls the program's comparison more often.
func mergeSort(order, scratch []int32, inOrder func(i, j int32) (bool, error)) error {
	if len(order) < 2 {
		return nil
	}
	left, right := order[:len(order)/2], order[len(order)/2:]
	for _, half := range [...][]int32{left, right} {
		if err := mergeSort(half, scratch, inOrder); err != nil {
			return err
		}
	}
	left = scratch[:copy(scratch, left)]
	for ; len(left) > 0 && len(right) > 0; order = order[1:] {
		if takeLeft, err := inOrder(left[0], right[0]); err != nil {
			return err
		} else if takeLeft {
			order[0], left = left[0], left[1:]
		} else {
			order[0], right = right[0], right[1:]
		}
	}
	copy(order, left)
	return nil
}

func permute(items []Value, order []int32) {
	original := slices.Clone(items)
	for i, from := range order {
		items[i] = original[from]
	}
}

// keyOf applies a key getter; Unset stands for none.
func (e *env) keyOf(getter, item Value) (Value, error) {
	if getter.IsUnset() {
		return item, nil
	}
	return e.Call(getter, item)
}

func distinct(e *env, args []Value) (Value, error) {
	getter, source := value.Unset, last(args)
	if len(args) == 2 {
		var ok bool
		if getter, ok = named(args[0], "by"); !ok {
			return null, errUsage
		}
	}
	if !source.IsStream() {
		return source, nil
	}
	return value.NewStream(func(yield Yield) error {
		seen := map[value.Key]bool{}
		return e.Each(source, func(item Value) error {
			key, err := e.keyOf(getter, item)
			if err != nil || seen[key.Key()] {
				return err
			}
			seen[key.Key()] = true
			return yield(item)
		})
	}), nil
}

func group(e *env, args []Value) (_ Value, err error) {
	getter, source := value.Unset, last(args)
	if len(args) == 2 {
		getter, err = e.by(args[0])
	}
	return value.NewStream(func(yield Yield) error {
		var entries []Value
		groups := map[value.Key]*value.Array{}
		err := e.Each(source, func(item Value) error {
			key, err := e.keyOf(getter, item)
			if err != nil {
				return err
			}
			members := groups[key.Key()]
			if members == nil {
				members = new(value.Array)
				groups[key.Key()] = members
				entries = append(entries, value.NewArray(key, members.Value()))
			}
			return members.Push(item)
		})
		if err != nil {
			return err
		}
		return e.Each(value.StreamOf(entries), yield)
	}), err
}

func transpose(e *env, args []Value) (_ Value, err error) {
	fill, filling := null, len(args) == 2
	if filling {
		if fill, err = optionallyNamed(args[0], "fill"); err != nil {
			return null, err
		}
	}
	var table []*value.Array
	width := 0
	err = e.Each(last(args), func(item Value) error {
		a := item.Array()
		switch {
		case a == nil:
			return value.Throwf("Expected array, got %s", e.TextForMessage(item))
		case !filling && len(table) > 0 && a.Len() != width:
			return value.Throwf("Arrays have different lengths: table[0]=%d, table[%d]=%d", width, len(table), a.Len())
		}
		table, width = append(table, a), max(width, a.Len())
		return nil
	})
	return e.Sequence(func() int { return width }, func(x int) Value {
		column := make([]Value, len(table))
		for y, a := range table {
			column[y] = a.At(x)
			if x >= a.Len() {
				column[y] = fill
			}
		}
		return value.NewArray(column...)
	}), err
}
