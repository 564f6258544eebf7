package builtin

import (
	"math/rand/v2"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/rank"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// sortRows has the functions that put a whole stream in another order.
func sortRows() []section {
	const (
		plain   = "(stream: STREAM<VALUE>): STREAM<VALUE>"
		sorting = plain +
			" | (comparator: VALUE, VALUE -> INT; stream: STREAM<VALUE>): STREAM<VALUE>" +
			" | (by: keyGetter: VALUE -> VALUE; stream: STREAM<VALUE>): STREAM<VALUE>"
	)
	return []section{
		spec("stream-functions.md#reverse",
			fn("REVERSE", plain, 1, 1, rearrange(reverse))),
		spec("stream-functions.md#shuffle",
			fn("SHUFFLE", plain, 1, 1, rearrange(shuffle)).impure()),
		spec("stream-functions.md#sort",
			fn("SORT", sorting, 1, 2, rearrange(sortIn(ascending)))),
		spec("stream-functions.md#sortr",
			fn("SORTR", sorting, 1, 2, rearrange(sortIn(descending)))),
	}
}

// A direction is the factor by which the result of a comparison is multiplied.
const ascending, descending = +1, -1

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

func reverse(_ *env, items, _ []Value) error {
	slices.Reverse(items)
	return nil
}

func shuffle(_ *env, items, _ []Value) error {
	rand.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return nil
}

// sortIn sorts stably in a direction. It asks for each item's key once, where
// the official engines ask at every comparison.
func sortIn(direction int) func(e *env, items, options []Value) error {
	return func(e *env, items, options []Value) error {
		before := e.effects()
		order, err := e.sortedOrder(items, options, direction)
		if e.Scheduler.Metered() && e.effects() != before {
			e.Scheduler.Unspecified() // the script can see how often it was called
		}
		original := slices.Clone(items)
		for i, from := range order {
			items[i] = original[from]
		}
		return err
	}
}

// sortedOrder returns the indices of items in the order that options ask for.
func (e *env) sortedOrder(items, options []Value, direction int) (_ []int32, err error) {
	if len(options) == 0 {
		return e.naturalOrder(items, direction)
	}
	getter, keyed := named(options[0], "by")
	if !keyed || len(items) < 2 {
		return e.orderBy(items, direction, func(a, b Value) (int, error) { return ops.AsOrder(e.Call(options[0], a, b)) })
	}
	keys := make([]Value, len(items))
	for i, item := range items {
		if keys[i], err = e.Call(getter, item); err != nil {
			e.checkKeyFailure(getter, items[i+1:], err)
			return nil, err
		}
	}
	return e.naturalOrder(keys, direction)
}

// naturalOrder orders keys by <=>.
func (e *env) naturalOrder(keys []Value, direction int) ([]int32, error) {
	if order, ok := rank.Order(keys, direction); ok {
		return order, nil
	}
	return e.orderBy(keys, direction, e.Compare)
}

// A comparator returns a negative number, zero or a positive number, as <=> does.
type comparator func(a, b Value) (int, error)

// orderBy returns the indices of keys in stable order.
func (e *env) orderBy(keys []Value, direction int, compare comparator) ([]int32, error) {
	order := make([]int32, len(keys))
	for i := range order {
		order[i] = int32(i)
	}
	before := e.effects()
	err := mergeSort(order, make([]int32, len(order)/2), func(i, j int32) (bool, error) {
		c, err := compare(keys[i], keys[j])
		return c*direction <= 0, err
	})
	if e.Scheduler.Metered() && e.effects() == before {
		e.checkComparator(keys, order, direction, compare, err)
	}
	return order, err
}

// mergeSort makes the same comparisons as the official engines do.
// slices.SortStableFunc makes more, and cannot stop at an error.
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
