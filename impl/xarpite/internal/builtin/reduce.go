package builtin

import (
	"math/rand/v2"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// reduceRows has the functions that read a stream to give one value.
func reduceRows() []section {
	const (
		oneItem = "(stream: STREAM<VALUE>): VALUE"
		numbers = "(numbers1: STREAM<NUMBER>[; numbers2: STREAM<NUMBER>]): NUMBER"
		logical = "<T> (boolean1: STREAM<T>[; boolean2(): STREAM<T>]): T | BOOLEAN"
	)
	return []section{
		spec("stream-functions.md#sum",
			fn("SUM", "(numbers: STREAM<NUMBER>): NUMBER", 1, 1, sum)),
		spec("stream-functions.md#count",
			fn("COUNT", "(stream: STREAM<VALUE>): INT", 1, 1, countItems)),
		spec("stream-functions.md#min-and-max",
			fn("MIN", numbers, 1, 2, extreme(descending)),
			fn("MAX", numbers, 1, 2, extreme(ascending))),
		spec("stream-functions.md#and-and-all",
			lazyFn("AND", logical, 1, 2, firstThatIs(false)).alias("ALL")),
		spec("stream-functions.md#or-and-any",
			lazyFn("OR", logical, 1, 2, firstThatIs(true)).alias("ANY")),
		spec("stream-functions.md#first-and-last",
			fn("FIRST", oneItem, 1, 1, first),
			fn("LAST", oneItem, 1, 1, func(e *env, args []Value) (Value, error) {
				return e.fold(args, func(_, item Value) (Value, error) { return item, nil })
			})),
		spec("stream-functions.md#single",
			fn("SINGLE", oneItem, 1, 1, single)),
		spec("stream-functions.md#random",
			fn("RANDOM", "<T> (stream: STREAM<T>): T | NULL", 1, 1, randomItem).impure()),
		spec("stream-functions.md#reduce",
			fn("REDUCE", "(function: VALUE, VALUE -> VALUE; stream: STREAM<VALUE>): VALUE", 2, 2, func(e *env, args []Value) (Value, error) {
				return e.fold(args[1:], func(result, item Value) (Value, error) { return e.Call(args[0], result, item) })
			})),
	}
}

// fold combines the items of streams from the first on; none gives NULL.
func (e *env) fold(streams []Value, combine func(result, item Value) (Value, error)) (result Value, err error) {
	started := false
	for _, stream := range streams {
		err := e.Each(stream, func(item Value) (err error) {
			if started {
				item, err = combine(result, item)
			}
			result, started = item, true
			return err
		})
		if err != nil {
			return null, err
		}
	}
	return result, nil
}

// sum adds in floating point, and gives an INT if the total is whole and fits.
func sum(e *env, args []Value) (Value, error) {
	if !args[0].IsStream() {
		return args[0], nil
	}
	total := 0.0
	err := e.Each(args[0], func(item Value) error {
		x, ok := item.AsNumber()
		if !ok {
			return value.WrongType("a number to add", item)
		}
		total += x
		return nil
	})
	if n := value.Saturate(total); float64(n) == total {
		return value.Int(n), err
	}
	return value.Double(total), err
}

func countItems(e *env, args []Value) (Value, error) {
	n := 0
	err := e.Each(args[0], func(Value) error {
		n++
		return nil
	})
	return value.Count(n), err
}

// extreme makes MIN or MAX: the item that is furthest in a direction, and of
// several equal ones the first.
func extreme(direction int) function {
	return func(e *env, args []Value) (Value, error) {
		return e.fold(args, func(best, item Value) (Value, error) {
			order, err := e.Compare(item, best)
			if order*direction > 0 {
				best = item
			}
			return best, err
		})
	}
}

// firstThatIs makes AND or OR, which stop at the first item whose truth is decisive.
func firstThatIs(decisive bool) deferred {
	return func(e *env, args []value.Formula) (Value, error) {
		for _, arg := range args {
			stream, err := arg.Eval()
			if err != nil {
				return null, err
			}
			item, found, err := e.FirstThatIs(decisive, stream)
			if found || err != nil {
				return item, err
			}
		}
		return value.Bool(!decisive), nil
	}
}

func first(e *env, args []Value) (result Value, err error) {
	err = e.EachWhile(args[0], func(item Value) (bool, error) {
		result = item
		return false, nil
	})
	return result, err
}

func single(e *env, args []Value) (Value, error) {
	only := value.Unset
	err := e.Each(args[0], func(item Value) error {
		if !only.IsUnset() {
			return value.Throwf("Stream has multiple elements")
		}
		only = item
		return nil
	})
	if err == nil && only.IsUnset() {
		err = value.Throwf("Stream is empty")
	}
	return only, err
}

// randomItem uses reservoir sampling, so it keeps only one item.
func randomItem(e *env, args []Value) (Value, error) {
	seen := 1
	return e.fold(args, func(chosen, item Value) (Value, error) {
		seen++
		if rand.IntN(seen) == 0 {
			return item, nil
		}
		return chosen, nil
	})
}
