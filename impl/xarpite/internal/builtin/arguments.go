package builtin

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// named unpacks an argument written `name: value`.
func named(arg Value, name string) (Value, bool) {
	key, v, ok := arg.AsEntry()
	s, isString := value.As[*value.String](key)
	return v, ok && isString && s.String() == name
}

func isNamed(arg Value) bool {
	key, _, ok := arg.AsEntry()
	return ok && key.Class() == value.StringClass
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
		if texts[i], err = e.ToText(arg); err != nil {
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
func unary(op func(*value.Runtime, Value) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) { return op(e.Runtime, args[0]) }
}

// onText adapts a function of the string form of its first argument.
func onText(f func(e *env, text string) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) {
		text, err := e.ToText(args[0])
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

// receiving adapts a function of a receiver and its other arguments. An object
// can inherit the methods of any class, so the receiver's type is checked.
func receiving[T value.Reference](f func(e *env, this T, args []Value) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) {
		this, ok := value.As[T](args[0])
		if !ok {
			return null, wrongReceiver(args[0])
		}
		return f(e, this, args[1:])
	}
}

func wrongReceiver(this Value) error {
	return value.Errorf("this built-in method does not work on %s", this.TypeName())
}

// eachText yields the string form of each item.
func (e *env) eachText(stream Value, yield func(string) error) error {
	return e.Each(stream, func(item Value) error {
		text, err := e.ToText(item)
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

// callAndDrain calls a function for its effects, those of its stream included.
func (e *env) callAndDrain(f Value, args ...Value) error {
	v, err := e.Call(f, args...)
	if err != nil {
		return err
	}
	return e.Drain(v)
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
			args[i] = e.Thunk(formula)
		}
		return f(e, args)
	}
}
