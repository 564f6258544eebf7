package builtin

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// groupRows has the functions that gather a stream's items into arrays.
func groupRows() []section {
	const sized = "(size: NUMBER; stream: STREAM<VALUE>): STREAM<ARRAY<VALUE>>"
	return []section{
		spec("stream-functions.md#indexed",
			fn("INDEXED", "<T> (stream: STREAM<T>): STREAM<[INT; T]>", 1, 1, indexed)),
		spec("stream-functions.md#chunk",
			fn("CHUNK", sized, 2, 2, lazily((*env).size, chunk))),
		spec("stream-functions.md#slide",
			fn("SLIDE", sized, 2, 2, lazily((*env).size, slide))),
		spec("stream-functions.md#group",
			fn("GROUP", "<T, K> ([keyGetter: [by: ]T -> K; ]stream: STREAM<T>): STREAM<[K; ARRAY<T>]>", 1, 2, group)),
		spec("stream-functions.md#transpose-and-zip",
			fn("TRANSPOSE", "<T> ([fill: [fill: ]T; ]table: STREAM<ARRAY<T>>): STREAM<ARRAY<T>>", 1, 2, transpose).alias("ZIP")),
	}
}

func indexed(e *env, args []Value) (Value, error) {
	source := args[0]
	return value.NewStream(func(yield Yield) error {
		i := -1
		return e.Each(source, func(item Value) error {
			i++
			return yield(value.ArrayOf(value.Count(i), item))
		})
	}), nil
}

// size converts an argument to a whole number above zero.
func (e *env) size(arg Value) (int, error) {
	n, err := e.whole(arg)
	if err == nil && n <= 0 {
		err = value.Errorf("a size must be positive, got %d", n)
	}
	return n, err
}

func chunk(e *env, size int, source Value, yield Yield) error {
	part := new(value.Array)
	err := e.Each(source, func(item Value) error {
		if err := part.Push(item); err != nil || part.Len() < size {
			return err
		}
		full := part
		part = new(value.Array)
		return yield(full.Value())
	})
	if err != nil || part.Len() == 0 {
		return err
	}
	return yield(part.Value())
}

func slide(e *env, size int, source Value, yield Yield) error {
	var window value.Array
	return e.Each(source, func(item Value) error {
		if err := window.Push(item); err != nil || window.Len() < size {
			return err
		}
		full := value.ArrayOf(window.Items()...)
		window.Remove(0)
		return yield(full)
	})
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
	fill, hasFill := null, len(args) == 2
	if hasFill {
		if fill, err = optionallyNamed(args[0], "fill"); err != nil {
			return null, err
		}
	}
	var table [][]Value
	width := 0
	err = e.Each(last(args), func(item Value) error {
		row := item.Array()
		if row == nil {
			return value.Throwf("Expected array, got %s", e.TextForMessage(item))
		}
		table, width = append(table, slices.Clone(row.Items())), max(width, row.Len())
		return e.Scheduler.Charge(row.Len())
	})
	if err != nil {
		return null, err
	}
	for y, row := range table {
		if !hasFill && len(row) != len(table[0]) {
			return null, value.Throwf("Arrays have different lengths: table[0]=%d, table[%d]=%d", len(table[0]), y, len(row))
		}
	}
	return e.Sequence(func() int { return width }, func(x int) Value {
		column := make([]Value, len(table))
		for y, row := range table {
			column[y] = fill
			if x < len(row) {
				column[y] = row[x]
			}
		}
		return value.NewArray(column...)
	}), nil
}
