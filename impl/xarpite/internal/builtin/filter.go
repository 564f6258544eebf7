package builtin

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// filterRows has the functions that keep some of a stream's items.
func filterRows() []section {
	const (
		counted   = "(count: INT; stream: STREAM<VALUE>): STREAM<VALUE>"
		filtering = "(predicate: [by: ]VALUE -> BOOLEAN; stream: STREAM<VALUE>): STREAM<VALUE>"
		unique    = "(stream: STREAM<VALUE>): STREAM<VALUE> | (by: keyGetter: VALUE -> VALUE; stream: STREAM<VALUE>): STREAM<VALUE>"
	)
	return []section{
		spec("stream-functions.md#take-taker-drop-and-dropr",
			fn("TAKE", counted, 2, 2, lazily((*env).count, take)),
			fn("DROP", counted, 2, 2, lazily((*env).count, drop)),
			fn("TAKER", counted, 2, 2, lazily((*env).count, takeRight)),
			fn("DROPR", counted, 2, 2, lazily((*env).count, dropRight))),
		spec("stream-functions.md#filter-and-grep",
			fn("FILTER", filtering, 2, 2, lazily((*env).by, filter)).alias("GREP")),
		spec("stream-functions.md#distinct-and-uniq",
			fn("DISTINCT", unique, 1, 2, distinct).alias("UNIQ")),
		spec("stream-functions.md#get",
			fn("GET", "<T> (indices: STREAM<INT>; stream: STREAM<T>): STREAM<T | NULL>", 2, 2, get)),
	}
}

// lazily makes a function of an option and a stream. It converts the option at
// the call, and runs each whenever the resulting stream is read.
func lazily[T any](option func(*env, Value) (T, error), each func(e *env, option T, source Value, yield Yield) error) function {
	return func(e *env, args []Value) (Value, error) {
		option, err := option(e, args[0])
		source := args[1]
		return value.NewStream(func(yield Yield) error { return each(e, option, source, yield) }), err
	}
}

// by unpacks a function argument that may be named `by`.
func (*env) by(arg Value) (Value, error) { return optionallyNamed(arg, "by") }

func take(e *env, n int, source Value, yield Yield) error {
	if n == 0 {
		return nil
	}
	return e.EachWhile(source, func(item Value) (bool, error) {
		n--
		more := n > 0
		return more, yield(item)
	})
}

func drop(e *env, n int, source Value, yield Yield) error {
	return e.Each(source, func(item Value) error {
		if n > 0 {
			n--
			return nil
		}
		return yield(item)
	})
}

// holdBack yields all but the last n items of source, and returns those last n.
func holdBack(e *env, n int, source Value, yield Yield) ([]Value, error) {
	var held value.Array
	err := e.Each(source, func(item Value) error {
		if err := held.Push(item); err != nil || held.Len() <= n {
			return err
		}
		return yield(held.Remove(0))
	})
	return held.Items(), err
}

func takeRight(e *env, n int, source Value, yield Yield) error {
	held, err := holdBack(e, n, source, func(Value) error { return nil })
	if err != nil {
		return err
	}
	return e.Each(value.StreamOf(held), yield)
}

func dropRight(e *env, n int, source Value, yield Yield) error {
	_, err := holdBack(e, n, source, yield)
	return err
}

func filter(e *env, predicate, source Value, yield Yield) error {
	return e.Each(source, func(item Value) error {
		if keep, err := e.callAndTest(predicate, item); !keep || err != nil {
			return err
		}
		return yield(item)
	})
}

// keyOf applies a key getter to an item. If getter is Unset, the item is its own key.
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

func get(e *env, args []Value) (Value, error) {
	indices, source := args[0], args[1]
	if !indices.IsStream() {
		return e.pickOne(indices, source)
	}
	return value.NewStream(func(yield Yield) error {
		items, err := e.pick(indices, source)
		if err != nil {
			return err
		}
		return e.Each(value.StreamOf(items), yield)
	}), nil
}

func (e *env) streamIndex(v Value) (int, error) {
	i, err := e.Round(v)
	if err == nil && i < 0 {
		err = value.Throwf("Index must be non-negative")
	}
	return i, err
}

// pickOne returns the item at one index, or NULL past the end.
func (e *env) pickOne(index, source Value) (picked Value, err error) {
	before, err := e.streamIndex(index)
	if err != nil {
		return null, err
	}
	err = e.EachWhile(source, func(item Value) (more bool, err error) {
		if before > 0 {
			before--
			return true, nil
		}
		picked = item
		return false, nil
	})
	return picked, err
}

// pick returns the items at a stream of indices. It reads source once, as far as the largest index.
func (e *env) pick(indices, source Value) ([]Value, error) {
	var result value.Array
	places := map[int][]int{} // for each index in source, where its item goes in the result
	err := e.Each(indices, func(index Value) error {
		i, err := e.streamIndex(index)
		if err != nil {
			return err
		}
		places[i] = append(places[i], result.Len())
		return result.Push(null)
	})
	if err != nil || result.Len() == 0 {
		return nil, err
	}
	items := result.Items()
	i := 0
	return items, e.EachWhile(source, func(item Value) (bool, error) {
		for _, place := range places[i] {
			items[place] = item
		}
		delete(places, i)
		i++
		return len(places) > 0, nil
	})
}
