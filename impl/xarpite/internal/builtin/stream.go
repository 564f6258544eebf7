package builtin

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// streamRows has what makes streams and controls when they run.
func streamRows() []section {
	const oneStream = "<T> (stream: STREAM<T>): STREAM<T>"
	return []section{
		spec("stream.md#constants",
			made("EMPTY", func(e *env) Value { return e.once("EMPTY", func() Value { return e.StreamOf(nil) }) }).alias("E"),
			made("LOOP", (*env).Loop)),
		spec("stream.md#to_stream",
			fn("TO_STREAM", oneStream, 1, 1, toStream)),
		spec("stream.md#generate",
			fn("GENERATE", "<T> (generator: (yield: (item: STREAM<T>) -> NULL) -> NULL): STREAM<T>", 1, 1, generate)),
		spec("stream.md#pipe",
			fn("PIPE", oneStream, 1, 1, pipe)),
		spec("stream.md#resolution",
			fn("CACHE", oneStream, 1, 1, unary((*value.Runtime).Resolve)),
			fn("VOID", "(stream: STREAM): NULL", 1, 1, func(e *env, args []Value) (Value, error) { return null, e.Drain(args[0]) })),
		spec("stream.md#other-operators-on-a-stream",
			hook(value.StreamClass, "_._", "(key: VALUE): STREAM<VALUE>", 1, 1, receiving(streamProperty))),
		spec("method.md#methods-of-a-stream",
			hook(value.StreamClass, "_::_", "(name: STRING): FUNCTION", 1, 1, receiving(streamMethod))),
	}
}

func toStream(e *env, args []Value) (Value, error) {
	if args[0].IsStream() {
		return args[0], nil
	}
	return e.StreamOf(args), nil
}

func streamProperty(e *env, s *value.Stream, args []Value) (Value, error) {
	return e.FlatMap(value.Of(s), func(item Value) (Value, error) { return e.Get(item, args[0]) })
}

// streamMethod is the fallback by which a stream passes any method on to its items.
func streamMethod(e *env, s *value.Stream, args []Value) (Value, error) {
	name, err := e.ToText(args[0])
	return value.NewNative(func(args []Value) (Value, error) {
		return e.FlatMap(value.Of(s), func(item Value) (Value, error) { return e.Send(item, name, args...) })
	}), err
}

func generate(e *env, args []Value) (Value, error) {
	return value.NewStream(func(yield Yield) error {
		return e.callAndDrain(args[0], value.NewNative(func(items []Value) (Value, error) {
			if len(items) != 1 {
				return null, value.Throwf("Usage: yield: (item: STREAM<T>) -> NULL")
			}
			return null, e.Each(items[0], yield)
		}))
	}), nil
}

func pipe(e *env, args []Value) (Value, error) {
	cursor := e.NewCursor(args[0])
	return value.NewStream(func(yield Yield) error {
		for {
			item, more, err := cursor.Next()
			if !more {
				return err
			}
			if err := yield(item); err != nil {
				return err
			}
		}
	}), nil
}
