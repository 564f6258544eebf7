package builtin

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// named unpacks an argument written `name: value`.
func named(arg Value, name string) (Value, bool) {
	key, v, ok := arg.AsEntry()
	text, _ := key.AsText()
	return v, ok && text == name
}

func isNamed(arg Value) bool {
	entry := arg.Array()
	return entry != nil && entry.Len() == 2 && entry.At(0).Class() == value.StringClass
}

// optionallyNamed unpacks an argument whose `name:` may be left out.
func optionallyNamed(arg Value, name string) (Value, error) {
	if v, ok := named(arg, name); ok {
		return v, nil
	}
	if isNamed(arg) {
		return null, errUsage
	}
	return arg, nil
}

// takeNamed takes out the first argument written `name: value`, wherever it stands.
func takeNamed(args []Value, name string, otherwise Value) (option Value, rest []Value) {
	for i, arg := range args {
		if v, ok := named(arg, name); ok {
			return v, slices.Concat(args[:i], args[i+1:])
		}
	}
	return otherwise, args
}

// last returns the main argument, which follows any options.
func last(args []Value) Value { return args[len(args)-1] }

// optional returns args[i], or NULL if it was left out.
func optional(args []Value, i int) Value {
	if i < len(args) {
		return args[i]
	}
	return null
}

// texts converts each argument to a string.
func (e *env) texts(args []Value) (texts []string, err error) {
	texts = make([]string, len(args))
	for i, arg := range args {
		if texts[i], err = e.TextOf(arg); err != nil {
			return nil, err
		}
	}
	return texts, nil
}

// count converts an argument to a rounded number that is not negative.
func (e *env) count(arg Value) (int, error) {
	n, err := e.Round(arg)
	if err == nil && n < 0 {
		err = value.Errorf("a count cannot be negative, got %d", n)
	}
	return n, err
}

// whole converts an argument to a number that must need no rounding.
func (e *env) whole(arg Value) (int, error) {
	n, err := e.ToNumber(arg)
	if err != nil {
		return 0, err
	}
	return value.Exact(n)
}

// unary adapts an operator to a function of one argument.
func unary(op func(*ops.Runtime, Value) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) { return op(e.Runtime, args[0]) }
}

// onText adapts a function of the string form of its first argument.
func onText(f func(e *env, text string) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) {
		text, err := e.TextOf(args[0])
		if err != nil {
			return null, err
		}
		return f(e, text)
	}
}

// rewriting adapts a function from text to text.
func rewriting(f func(string) string) function {
	return onText(func(_ *env, text string) (Value, error) { return value.Text(f(text)), nil })
}

// These adapt a function of a receiver, whose class its row has checked, and
// the other arguments.
var (
	onArray   = receiving(Value.Array)
	onBlob    = receiving(Value.Blob)
	onObject  = receiving(Value.Object)
	onPromise = receiving(Value.Promise)
	onRegex   = receiving(Value.Regex)
	onStream  = receiving(Value.Stream)
	onString  = receiving(func(v Value) value.String { return value.String(v) })
)

func receiving[T any](unwrap func(Value) T) func(func(e *env, this T, args []Value) (Value, error)) function {
	return func(f func(*env, T, []Value) (Value, error)) function {
		return func(e *env, args []Value) (Value, error) { return f(e, unwrap(args[0]), args[1:]) }
	}
}

// eachText yields the string form of each item.
func (e *env) eachText(stream Value, yield func(string) error) error {
	return e.Each(stream, func(item Value) error {
		text, err := e.TextOf(item)
		if err != nil {
			return err
		}
		return yield(text)
	})
}

// callAndResolve calls a function and runs the stream that it may return.
func (e *env) callAndResolve(f Value) (Value, error) {
	v, err := e.Call(f)
	if err != nil {
		return null, err
	}
	return e.Resolve(v)
}

// callAndTest calls a function as a condition.
func (e *env) callAndTest(f Value, args ...Value) (bool, error) {
	v, err := e.Call(f, args...)
	if err != nil {
		return false, err
	}
	return e.ToBool(v)
}

// byFormula makes the variant of a function, such as WHILE2, that takes
// formulas where the original takes functions.
func byFormula(f function) deferred {
	return func(e *env, formulas []value.Formula) (Value, error) {
		args := make([]Value, len(formulas))
		for i, formula := range formulas {
			args[i] = formula.Thunk()
		}
		return f(e, args)
	}
}
