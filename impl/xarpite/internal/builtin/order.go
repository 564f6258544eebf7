package builtin

import (
	"math/rand/v2"
	"slices"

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
		var seen value.Numbering
		return e.Each(source, func(item Value) error {
			key, err := e.keyOf(getter, item)
			if err != nil {
				return err
			}
			if _, first := seen.Number(key); !first {
				return nil
			}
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
		var groups []*value.Array
		var keys value.Numbering
		err := e.Each(source, func(item Value) error {
			key, err := e.keyOf(getter, item)
			if err != nil {
				return err
			}
			i, first := keys.Number(key)
			if first {
				groups = append(groups, value.MakeArray(0))
				entries = append(entries, value.ArrayOf(key, groups[i].Value()))
			}
			return groups[i].Push(item)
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
