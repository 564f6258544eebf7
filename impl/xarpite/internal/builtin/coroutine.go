package builtin

import (
	"fmt"
	"math"
	"time"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func coroutineRows() []section {
	type promise = *value.Promise
	return []section{
		spec("coroutine.md#launch-and-launch2",
			fn("LAUNCH", "<T> (function: () -> T): PROMISE<T>", 1, 1, launch),
			lazyFn("LAUNCH2", "<T> (function(): T): PROMISE<T>", 1, 1, byFormula(launch))),
		spec("coroutine.md#sleep",
			fn("SLEEP", "([milliseconds: NUMBER]): NULL", 0, 1, sleepIn(time.Millisecond)).impure().inAPI(4),
			fn("SLEEP", "([seconds: NUMBER]): NULL", 0, 1, sleepIn(time.Second)).impure().inAPI(5)),
		spec("coroutine.md#promises",
			static(value.PromiseClass, "new", "<T> (): PROMISE<T>", 0, many, func(*env, []Value) (Value, error) { return new(value.Promise).Value(), nil }),
			method(value.PromiseClass, "complete", "<T> ([value: T]): NULL", 0, 1, onPromise(func(e *env, p promise, args []Value) (Value, error) {
				e.Mutations++
				e.Scheduler.Complete(p, optional(args, 0), nil)
				return null, nil
			})),
			method(value.PromiseClass, "await", "<T> (): T", 0, 0, onPromise(func(e *env, p promise, _ []Value) (Value, error) { return e.Scheduler.Await(p) })),
			method(value.PromiseClass, "isCompleted", "(): BOOLEAN", 0, 0, onPromise(func(_ *env, p promise, _ []Value) (Value, error) {
				return value.Bool(p.Completed), nil
			}))),
		spec("coroutine.md#failing",
			method(value.PromiseClass, "fail", "([error: VALUE]): NULL", 0, 1, onPromise(func(e *env, p promise, args []Value) (Value, error) {
				e.Mutations++
				e.Scheduler.Complete(p, null, value.Raise(optional(args, 0)))
				return null, nil
			})),
			method(value.PromiseClass, "awaitException", "(): VALUE", 0, 0, onPromise(awaitException))),
	}
}

func launch(e *env, args []Value) (Value, error) {
	function, promise := args[0], new(value.Promise)
	e.launched++
	number := e.launched
	return promise.Value(), e.Scheduler.Launch(func() {
		v, err := e.callAndResolve(function)
		if _, fatal := err.(*value.Fatal); fatal {
			return
		}
		if err != nil {
			e.NoteFailure(err)
			// A failed write halts the run by itself.
			_ = e.Print(output.Stderr, value.Text(fmt.Sprintf("COROUTINE[%d]: %s", number, e.Explain(err))))
		}
		e.Scheduler.Settle(promise, v, err)
	})
}

// Explain returns the message of an error, or the string of a thrown value.
func (l *Library) Explain(err error) string {
	thrown, ok := err.(*value.Throw)
	if !ok {
		return err.Error()
	}
	text, err := l.TextWithoutHooks(thrown.Value)
	if err != nil {
		return l.TextForMessage(thrown.Value)
	}
	return text
}

func sleepIn(unit time.Duration) function {
	return func(e *env, args []Value) (Value, error) {
		if len(args) == 0 {
			return null, e.Scheduler.Sleep(0)
		}
		amount, ok := args[0].AsNumber()
		if !ok || math.IsNaN(amount) {
			return null, value.WrongType("a length of time", args[0])
		}
		if unit == time.Millisecond {
			if _, err := value.Exact(args[0]); err != nil {
				return null, err
			}
		}
		if amount < 0 {
			return null, nil
		}
		const longest = math.MaxInt64 / 4 // 73 years, and no overflow in time.Time
		return null, e.Scheduler.Sleep(time.Duration(min(amount*float64(unit), longest)))
	}
}

func awaitException(e *env, p *value.Promise, _ []Value) (Value, error) {
	_, err := e.Scheduler.Await(p)
	if thrown, caught := e.Caught(err); caught {
		return thrown, nil
	}
	if jump, ok := err.(*value.Return); ok {
		return value.ErrorFor(jump), nil
	}
	return null, err
}
