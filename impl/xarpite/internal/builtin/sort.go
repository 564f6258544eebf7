package builtin

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/rank"
)

// sortIn sorts stably in a direction, asking for each item's key once.
func sortIn(direction int) func(e *env, items, options []Value) error {
	return func(e *env, items, options []Value) error {
		order, err := e.sortedOrder(items, options, direction)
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
		return orderBy(items, direction, func(a, b Value) (int, error) { return ops.AsOrder(e.Call(options[0], a, b)) })
	}
	keys := make([]Value, len(items))
	for i, item := range items {
		if keys[i], err = e.Call(getter, item); err != nil {
			return nil, err
		}
	}
	return e.naturalOrder(keys, direction)
}

func (e *env) naturalOrder(keys []Value, direction int) ([]int32, error) {
	if order, ok := rank.Order(keys, direction); ok {
		return order, nil
	}
	return orderBy(keys, direction, e.Compare)
}

func orderBy(keys []Value, direction int, compare func(a, b Value) (int, error)) ([]int32, error) {
	order := make([]int32, len(keys))
	for i := range order {
		order[i] = int32(i)
	}
	return order, mergeSort(order, make([]int32, len(order)/2), func(i, j int32) (bool, error) {
		c, err := compare(keys[i], keys[j])
		return c*direction <= 0, err
	})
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
