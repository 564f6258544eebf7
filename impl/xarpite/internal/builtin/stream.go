package builtin

import (
	"math"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// streamRows has what makes streams and controls when they run.
func streamRows() []section {
	const oneStream = "<T> (stream: STREAM<T>): STREAM<T>"
	return []section{
		spec("stream.md#constants",
			lazyConst("EMPTY", func(e *env) Value { return e.once("EMPTY", func() Value { return value.StreamOf(nil) }) }).alias("E"),
			lazyConst("LOOP", loop)),
		spec("stream.md#to_stream",
			fn("TO_STREAM", oneStream, 1, 1, toStream)),
		spec("stream.md#generate",
			fn("GENERATE", "<T> (generator: (yield: (item: STREAM<T>) -> NULL) -> NULL): STREAM<T>", 1, 1, generate)),
		spec("stream.md#pipe",
			fn("PIPE", oneStream, 1, 1, pipe)),
		spec("stream.md#resolution",
			fn("CACHE", oneStream, 1, 1, unary((*ops.Runtime).Resolve)),
			fn("VOID", "(stream: STREAM): NULL", 1, 1, func(e *env, args []Value) (Value, error) { return null, e.Drain(args[0]) })),
		spec("stream.md#other-operators-on-a-stream",
			hook(value.StreamClass, "_._", "(key: VALUE): STREAM<VALUE>", 1, 1, onStream(streamProperty))),
		spec("method.md#methods-of-a-stream",
			hook(value.StreamClass, "_::_", "(name: STRING): FUNCTION", 1, 1, onStream(streamMethod))),
	}
}

func loop(e *env) Value {
	endless := e.Sequence(func() int { return math.MaxInt }, func(int) Value { return null })
	endless.Stream().IsFixed = true
	return endless
}

func toStream(e *env, args []Value) (Value, error) {
	if args[0].IsStream() {
		return args[0], nil
	}
	return value.StreamOf([]Value{args[0]}), nil
}

func streamProperty(e *env, s *value.Stream, args []Value) (Value, error) {
	key := args[0]
	return e.FlatMap(s.Value(), func(item Value) (Value, error) { return e.Get(item, key) })
}

// streamMethod is the fallback by which a stream passes any method on to its items.
func streamMethod(e *env, s *value.Stream, args []Value) (Value, error) {
	name, err := e.TextOf(args[0])
	return value.NewNative(func(args []Value) (Value, error) {
		saved := slices.Clone(args)
		return e.FlatMap(s.Value(), func(item Value) (Value, error) { return e.Send(item, name, saved...) })
	}), err
}

func generate(e *env, args []Value) (Value, error) {
	generator := args[0]
	return value.NewStream(func(yield Yield) error {
		reader := e.Scheduler.Current()
		return e.CallAndDrain(generator, value.NewNative(func(items []Value) (Value, error) {
			if len(items) != 1 {
				return null, value.Throwf("Usage: yield: (item: STREAM<T>) -> NULL")
			}
			if e.Scheduler.Current() != reader { // some readers may refuse this
				e.Scheduler.Unspecified()
			}
			return null, e.Each(items[0], yield)
		}))
	}), nil
}

func pipe(e *env, args []Value) (Value, error) {
	source := args[0]
	items := e.Scheduler.NewPipe(func(yield Yield) error { return e.Each(source, yield) })
	isFixed := !source.IsStream() || source.Stream().IsFixed
	return value.NewStream(func(yield Yield) error {
		for {
			item, more, err := items.Next()
			if !more {
				return err
			}
			steps := e.Scheduler.Steps()
			err = yield(item)
			// How far a PIPE reads ahead is left open. That cannot be seen if the source is
			// fixed, or if the reader does nothing but ask for the next item.
			if !isFixed && (err != nil || e.Scheduler.Steps() != steps) {
				e.Scheduler.Unspecified()
			}
			if err != nil {
				return err
			}
		}
	}), nil
}
