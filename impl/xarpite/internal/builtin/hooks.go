package builtin

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// operatorHooks has the hooks of the types whose operators are built in.
// Operators do not go through them; they are here for programs that call them.
func operatorHooks() []section {
	const (
		nothing, integer, double, big = value.NullClass, value.IntClass, value.DoubleClass, value.BigClass
		boolean, text, regex, blob    = value.BooleanClass, value.StringClass, value.RegexClass, value.BlobClass
		array, stream, lambda         = value.ArrayClass, value.StreamClass, value.FunctionClass
	)
	rows := make([]row, 0, 64)
	add := func(name string, operands int, op function, classes ...value.Class) {
		least := operands
		if operands == many {
			least = 0
		}
		for _, class := range classes {
			rows = append(rows, hook(class, name, "(operand; ...): VALUE", least, operands, op))
		}
	}
	add("+_", 0, unary((*ops.Runtime).ToNumber), nothing, integer, double, big, boolean, text, stream)
	add("?_", 0, unary((*ops.Runtime).ToBoolean), nothing, integer, double, big, boolean, text, array, stream)
	add("&_", 0, unary((*ops.Runtime).ToString), text, regex, array, stream, blob)
	add("$#_", 0, unary((*ops.Runtime).Length), integer, double, text, array, stream, blob)
	add("_+_", 1, binary((*ops.Runtime).Add), integer, double, text, array)
	add("_-_", 1, binary((*ops.Runtime).Subtract), integer, double)
	add("_<=>_", 1, compareHook, integer, double, text)
	add("_@_", 1, contains, text, array)
	add("_._", 1, binary((*ops.Runtime).Get), text, array)
	add("_._=_", 2, setHook, text, array)
	add("_(__)", many, callHook, text, regex, array, lambda)
	add("_(__)=_", many, assignCallHook, array, lambda)
	add("_[__]", many, partialHook, text, array)
	rows = append(rows, callable(Hook, lambda, "_[__]", "(operand; ...): VALUE", 0, many, deferred(bindHook)))
	return []section{spec("override.md#the-hooks-of-the-built-in-types", rows...)}
}

func compareHook(e *env, args []Value) (Value, error) {
	order, err := e.Compare(args[0], args[1])
	return value.Count(order), err
}

func setHook(e *env, args []Value) (Value, error) {
	return null, e.Set(args[0], args[1], args[2])
}

func callHook(e *env, args []Value) (Value, error) {
	return e.Call(args[0], args[1:]...)
}

func assignCallHook(e *env, args []Value) (Value, error) {
	return null, e.AssignCall(args[0], args[1:]...)
}

// bindHook is the _[__] of a function, which keeps its arguments as formulas.
func bindHook(e *env, args []value.Formula) (Value, error) {
	this, err := args[0].Eval()
	if err != nil {
		return null, err
	}
	if this.Function() == nil {
		return null, notItsClass(this)
	}
	return e.Bind(this, args[1:]), nil
}

func partialHook(e *env, args []Value) (Value, error) {
	return e.Partial(args[0], value.Formulas(args[1:]...))
}
