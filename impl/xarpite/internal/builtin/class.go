package builtin

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// classRows has the plain constants, the conversions and what every value has.
func classRows() []section {
	return []section{
		spec("stream.md#constants",
			constValue("NULL", null).alias("N"),
			constValue("TRUE", value.Bool(true)).alias("T"),
			constValue("FALSE", value.Bool(false)).alias("F")),
		spec("number.md#value-and-to_number",
			fn("TO_NUMBER", "(value: VALUE): NUMBER", 1, 1, unary((*ops.Runtime).ToNumber))),
		spec("text.md#to_string",
			fn("TO_STRING", "(value: VALUE): STRING", 1, 1, unary((*ops.Runtime).ToString))),
		spec("boolean.md#value-and-to_boolean",
			fn("TO_BOOLEAN", "(value: VALUE): BOOLEAN", 1, 1, unary((*ops.Runtime).ToBoolean))),
		spec("object.md#parent",
			fn("PARENT", "(value: VALUE): OBJECT | NULL", 1, 1, parent)),
		spec("comparison.md#containment",
			extension(value.ValueClass, "CONTAINS", "(content: VALUE): BOOLEAN", 1, 1, contains)),
		spec("override.md#the-hooks-of-the-built-in-types",
			hook(value.ValueClass, "_._", "(key: VALUE): VALUE", 1, 1, anyProperty),
			hook(value.ValueClass, "&_", "(): STRING", 0, 0, anyString)),
	}
}

func classConstants() []section {
	rows := make([]row, value.NumClasses)
	for class := range value.NumClasses {
		rows[class] = lazyConst(class.String(), func(e *env) Value { return e.Classes[class].Value() })
	}
	return []section{spec("object.md#the-classes", rows...)}
}

func binary(op func(rt *ops.Runtime, a, b Value) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) { return op(e.Runtime, args[0], args[1]) }
}

func contains(e *env, args []Value) (Value, error) {
	contained, err := e.Contains(args[1], args[0])
	return value.Bool(contained), err
}

func parent(e *env, args []Value) (Value, error) {
	if o := e.Parent(args[0]); o != nil {
		return o.Value(), nil
	}
	return null, nil
}

func anyProperty(e *env, args []Value) (Value, error) {
	if o := args[0].Object(); o != nil {
		return e.GetEntry(o, args[1])
	}
	return null, value.Throwf("Cannot get property: %s", e.TextForMessage(args[0]))
}

func anyString(e *env, args []Value) (Value, error) {
	text, err := e.TextWithoutHooks(args[0])
	return value.Text(text), err
}

// property is the _._ hook of a class with a few fixed properties.
func property(get func(e *env, this Value, name string) (Value, bool)) function {
	return func(e *env, args []Value) (Value, error) {
		name, err := e.TextOf(args[1])
		if err != nil {
			return null, err
		}
		v, found := get(e, args[0], name)
		if !found {
			return null, value.Throwf("No such property: %s", name)
		}
		return v, nil
	}
}
