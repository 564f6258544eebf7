package builtin

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// classRows has the plain constants, and the operator hooks of
// the types whose operators are built in. Operators do not go through these
// hooks; they are here for programs that call or inherit them.
func classRows() []row {
	toBool := func(e *env, args []Value) (Value, error) {
		b, err := e.ToBool(args[0])
		return value.Bool(b), err
	}
	return []row{
		fixed("NULL N", null),
		fixed("TRUE T", value.Bool(true)),
		fixed("FALSE F", value.Bool(false)),
		fn("TO_NUMBER", "(value: VALUE): NUMBER", 1, 1, unary((*value.Runtime).ToNumber)),
		fn("TO_STRING", "(value: VALUE): STRING", 1, 1, unary((*value.Runtime).Stringify)),
		fn("TO_BOOLEAN", "(value: VALUE): BOOLEAN", 1, 1, toBool),
		fn("PARENT", "(value: VALUE): OBJECT | NULL", 1, 1, parent),
		fn("::CONTAINS", "(content: VALUE): BOOLEAN", 1, 1, contains),

		fn("VALUE::_._", "(key: VALUE): VALUE", 1, 1, anyProperty),
		fn("VALUE::&_", "(): STRING", 0, 0, anyString),
		hook("NULL_CLASS::+_ INT::+_ DOUBLE::+_ BIG::+_ BOOLEAN::+_ STRING::+_ STREAM::+_", 0, unary((*value.Runtime).ToNumber)),
		hook("NULL_CLASS::?_ INT::?_ DOUBLE::?_ BIG::?_ BOOLEAN::?_ STRING::?_ ARRAY::?_ STREAM::?_", 0, toBool),
		hook("STRING::&_ REGEX::&_ ARRAY::&_ STREAM::&_ BLOB::&_", 0, unary((*value.Runtime).Stringify)),
		hook("INT::$#_ DOUBLE::$#_ STRING::$#_ ARRAY::$#_ STREAM::$#_ BLOB::$#_", 0, unary((*value.Runtime).Length)),
		hook("INT::_+_ DOUBLE::_+_ STRING::_+_ ARRAY::_+_", 1, binary((*value.Runtime).Add)),
		hook("INT::_-_ DOUBLE::_-_", 1, binary((*value.Runtime).Subtract)),
		hook("INT::_<=>_ DOUBLE::_<=>_ STRING::_<=>_", 1, func(e *env, args []Value) (Value, error) {
			order, err := e.Compare(args[0], args[1])
			return value.Count(order), err
		}),
		hook("STRING::_@_ ARRAY::_@_", 1, contains),
		hook("STRING::_._ ARRAY::_._", 1, binary((*value.Runtime).Get)),
		hook("STRING::_._=_ ARRAY::_._=_", 2, func(e *env, args []Value) (Value, error) {
			return null, e.Set(args[0], args[1], args[2])
		}),
		hook("STRING::_(__) REGEX::_(__) ARRAY::_(__) FUNCTION::_(__)", many, func(e *env, args []Value) (Value, error) {
			return e.Call(args[0], args[1:]...)
		}),
		hook("ARRAY::_(__)=_ FUNCTION::_(__)=_", many, func(e *env, args []Value) (Value, error) {
			return null, e.AssignCall(args[0], args[1:]...)
		}),
		hook("STRING::_[__] ARRAY::_[__] FUNCTION::_[__]", many, func(e *env, args []Value) (Value, error) {
			return e.Partial(args[0], value.Formulas(args[1:]...))
		}),
	}
}

func classConstants() []row {
	rows := make([]row, value.NumClasses)
	for class := range value.NumClasses {
		rows[class] = made(class.String(), func(e *env) Value { return value.Of(e.Classes[class]) })
	}
	return rows
}

// hook is the row of an operator with the given number of operands besides its
// receiver. An object that inherits it would come straight back here.
func hook(names string, operands int, op function) row {
	r := fn(names, "(operand; ...): VALUE", operands, operands, func(e *env, args []Value) (Value, error) {
		if args[0].Class() == value.ObjectClass {
			return null, wrongReceiver(args[0])
		}
		return op(e, args)
	})
	if operands == many {
		r.min = 0
	}
	return r
}

func binary(op func(rt *value.Runtime, a, b Value) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) { return op(e.Runtime, args[0], args[1]) }
}

func contains(e *env, args []Value) (Value, error) {
	contained, err := e.Contains(args[1], args[0])
	return value.Bool(contained), err
}

func parent(e *env, args []Value) (Value, error) {
	if o := e.Parent(args[0]); o != nil {
		return value.Of(o), nil
	}
	return null, nil
}

func anyProperty(e *env, args []Value) (Value, error) {
	if o, ok := value.As[*value.Object](args[0]); ok {
		return e.GetEntry(o, args[1])
	}
	return null, value.Throwf("Cannot get property: %s", e.Describe(args[0]))
}

func anyString(e *env, args []Value) (Value, error) {
	text, err := e.PlainString(args[0])
	return value.Text(text), err
}

// property is the _._ hook of a type with a few fixed properties.
func property[T value.Reference](get func(this T, name string) (Value, bool)) function {
	return method(func(e *env, this T, args []Value) (Value, error) {
		name, err := e.ToText(args[0])
		v, found := get(this, name)
		if err == nil && !found {
			err = value.Throwf("No such property: %s", name)
		}
		return v, err
	})
}
