package builtin

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// functionRows has the functions that call functions, control structures included.
func functionRows() []section {
	let := func(e *env, args []Value) (Value, error) { return e.Call(args[1], args[0]) }
	also := func(e *env, args []Value) (Value, error) { return args[0], e.CallAndDrain(args[1], args[0]) }
	return []section{
		spec("function.md#nop-run-and-call",
			fn("NOP", "(): NULL", 0, 0, func(*env, []Value) (Value, error) { return null, nil }),
			fn("RUN", "<T> (function: () -> T): T", 1, 1, func(e *env, args []Value) (Value, error) { return e.Call(args[0]) }),
			fn("CALL", "<A..., T> (function: (A) -> T; arguments: [A]): T", 2, 2, callWith)),
		spec("function.md#let-and-also",
			fn("LET", "<I, O> (receiver: I; block: I -> O): O", 2, 2, let),
			extension(value.ValueClass, "LET", "<I, O> (block: I -> O): O", 1, 1, let),
			fn("ALSO", "<T> (receiver: T; block: T -> VALUE): T", 2, 2, also),
			extension(value.ValueClass, "ALSO", "<T> (block: T -> VALUE): T", 1, 1, also)),
		spec("function.md#lazy-and-lazy2",
			fn("LAZY", "<T> (initializer: () -> T): () -> T", 1, 1, lazy),
			lazyFn("LAZY2", "<T> (initializer(): T): () -> T", 1, 1, byFormula(lazy))),
		spec("jump.md#while-and-while2",
			fn("WHILE", "(condition: () -> BOOLEAN; block: () -> VALUE): NULL", 2, 2, while),
			lazyFn("WHILE2", "(condition(): BOOLEAN; block(): VALUE): NULL", 2, 2, byFormula(while))),
		spec("jump.md#try-and-try2",
			fn("TRY", "<T> (block: () -> T): PROMISE<T>", 1, 1, try),
			lazyFn("TRY2", "<T> (block(): T): PROMISE<T>", 1, 1, byFormula(try))),
		spec("jump.md#native-errors",
			static(value.ErrorClass, "throwNativeError", "(message: STRING): NOTHING", 1, 1, onText(func(_ *env, message string) (Value, error) {
				return null, &value.Error{Message: message, IsFromScript: true}
			})),
			hook(value.ErrorClass, "_._", "(key: STRING): VALUE", 1, 1, property(errorProperty))),
	}
}

func errorProperty(e *env, this Value, name string) (Value, bool) {
	if name != "message" {
		return null, false
	}
	failure := this.NativeError()
	if failure.IsFromScript {
		return value.Text(failure.Message), true
	}
	return e.Message(failure.Message), true
}

func callWith(e *env, args []Value) (Value, error) {
	arguments := args[1].Array()
	if arguments == nil {
		return null, value.WrongType("an array of arguments", args[1])
	}
	return e.Call(args[0], arguments.Items()...)
}

// lazy remembers only a success: after a failure, the next call tries again.
func lazy(e *env, args []Value) (Value, error) {
	initializer, result := args[0], value.Unset
	return value.NewNative(func([]Value) (Value, error) {
		if result.IsUnset() {
			v, err := e.callAndResolve(initializer)
			if err != nil {
				return null, err
			}
			result = v
		}
		return result, nil
	}), nil
}

func while(e *env, args []Value) (Value, error) {
	for {
		if err := e.Scheduler.Poll(); err != nil {
			return null, err
		}
		if holds, err := e.callAndTest(args[0]); !holds || err != nil {
			return null, err
		}
		if err := e.CallAndDrain(args[1]); err != nil {
			return null, err
		}
	}
}

func try(e *env, args []Value) (Value, error) {
	v, err := e.callAndResolve(args[0])
	if _, caught := e.Caught(err); err != nil && !caught {
		return null, err
	}
	promise := new(value.Promise)
	e.Scheduler.Settle(promise, v, err)
	return promise.Value(), nil
}
