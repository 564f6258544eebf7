package compile

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A place is an expression that can be read and perhaps assigned to.
type place struct {
	get Code
	// set evaluates the place's own operands, then the value, and returns that.
	// It is nil if the expression cannot be assigned to.
	set setter
}

// A setter assigns the value of code, or v if code is nil.
type setter func(f *Frame, code Code, v Value) (Value, error)

func assigned(f *Frame, code Code, v Value) (Value, error) {
	if code != nil {
		return code(f)
	}
	return v, nil
}

func (c *compiler) place(n syntax.Node) place {
	switch n := n.(type) {
	case *syntax.Ident:
		if v, s := c.resolve(n.Name); v != nil {
			return place{c.load(n, v, s), c.store(n, v, s)}
		}
	case *syntax.Binary:
		if n.Op == "." {
			return c.propertyPlace(n)
		}
	case *syntax.Call:
		if !n.Partial {
			return c.callPlace(n)
		}
	}
	return place{get: c.expr(n)}
}

func (c *compiler) store(n *syntax.Ident, target *variable, s slot) setter {
	rt, at := c.rt, c.at(n)
	return func(f *Frame, code Code, v Value) (Value, error) {
		v, err := assigned(f, code, v)
		if err != nil {
			return null, err
		}
		switch {
		case target.entry != nil:
			objectIn(s.frame(f)).Set(n.Name, v)
		case target.delegated: // Spec: variable.md#delegated-variables
			return v, at.Annotate(rt.CallAndDrain(*s.in(f), v))
		default:
			*s.in(f) = v
		}
		return v, nil
	}
}

func (c *compiler) propertyPlace(n *syntax.Binary) place {
	rt, container, key, at := c.rt, c.expr(n.Left), c.key(n.Right), c.at(n)
	return place{c.strict(n, container, key, (*ops.Runtime).Get), func(f *Frame, code Code, v Value) (Value, error) {
		o, k, err := both(f, container, key)
		if err != nil {
			return null, err
		}
		v, err = assigned(f, code, v)
		if err != nil {
			return null, err
		}
		return v, at.Annotate(rt.Set(o, k, v))
	}}
}

func (c *compiler) callPlace(n *syntax.Call) place {
	rt, callee, args, at := c.rt, c.expr(n.Callee), c.arguments(n.Args), c.at(n)
	return place{c.call(n, callee, args), func(f *Frame, code Code, v Value) (Value, error) {
		target, err := callee(f)
		if err != nil {
			return null, err
		}
		values, err := appendValues(make([]Value, 0, 2), f, args)
		if err != nil {
			return null, err
		}
		v, err = assigned(f, code, v)
		if err != nil {
			return null, err
		}
		return v, at.Annotate(rt.AssignCall(target, append(values, v)...))
	}}
}

// Spec: variable.md#assignment
func (c *compiler) assignment(n *syntax.Binary) Code {
	set := c.place(n.Left).set
	if name, ok := n.Left.(*syntax.Ident); ok && set == nil {
		panic(c.errorAt(name, "no variable %s is declared; := declares one%s", quoteName(name.Name), suggestion(name.Name, c.scope.names())))
	}
	if set == nil {
		panic(c.errorAt(n, "the left side of = must be a variable, a property or a call"))
	}
	right := c.expr(n.Right)
	return func(f *Frame) (Value, error) { return set(f, right, null) }
}

// An update is one of += -= ++ --: the hook that may take it over, or else
// the arithmetic to assign.
type update struct {
	place
	rt      *ops.Runtime
	hook    string
	combine operation
}

func (c *compiler) update(target syntax.Node, sign byte, hook string) *update {
	u := &update{c.place(target), c.rt, hook, (*ops.Runtime).Add}
	if sign == '-' {
		u.combine = (*ops.Runtime).Subtract
	}
	return u
}

// findHook looks for the hook of old. If there is none, the target must be assignable.
//
// Spec: override.md#updates
func (u *update) findHook(old Value) (hook ops.Method, found bool, err error) {
	if class := old.Class(); class != value.IntClass && class != value.DoubleClass && class != value.StringClass {
		hook, found, err = u.rt.FindMethod(old, u.hook)
	}
	if !found && err == nil && u.set == nil {
		err = value.Throwf("Cannot assign to this expression, and its value has no override method `%s`", u.hook)
	}
	return hook, found, err
}

// callHook calls what findHook found, and resolves the result.
func (u *update) callHook(f *Frame, hook ops.Method, old Value, operand ...Value) (Value, error) {
	args := append(append(make([]Value, 0, 2), operand...), u.accessor(f.Keep()))
	result, err := u.rt.CallMethod(hook, old, args...)
	if err != nil {
		return null, err
	}
	return u.rt.Resolve(result)
}

func (u *update) accessor(kept value.Kept) Value {
	return value.NewNative(func(args []Value) (Value, error) {
		f := kept.Frame()
		switch {
		case len(args) == 0:
			return u.get(f)
		case u.set == nil:
			return null, value.Throwf("Usage: accessor(): VALUE")
		case len(args) > 1:
			return null, value.Throwf("Usage: accessor(): VALUE | <T> accessor(value: T): T")
		}
		return u.set(f, nil, args[0])
	})
}

// assign stores old combined with operand.
func (u *update) assign(f *Frame, old, operand Value) (Value, error) {
	v, err := u.combine(u.rt, old, operand)
	if err != nil {
		return null, err
	}
	return u.set(f, nil, v)
}

// compound compiles += and -=, whose value is the right side.
//
// Spec: variable.md#compound-assignment
func (c *compiler) compound(n *syntax.Binary) Code {
	u, right, at := c.update(n.Left, n.Op[0], "_"+n.Op+"_"), c.expr(n.Right), c.at(n)
	quickPush := c.shortcuts && n.Op == "+=" // avoids making an accessor, which ARRAY's hook does not use
	return func(f *Frame) (Value, error) {
		old, err := u.get(f)
		if err != nil {
			return null, err
		}
		if array := old.Array(); quickPush && array != nil {
			operand, err := right(f)
			if err != nil {
				return null, err
			}
			return null, at.Annotate(u.rt.PushAll(array, operand))
		}
		hook, found, err := u.findHook(old)
		if err != nil {
			return null, at.Annotate(err)
		}
		operand, err := right(f)
		if err != nil {
			return null, err
		}
		if found {
			result, err := u.callHook(f, hook, old, operand)
			return result, at.Annotate(err)
		}
		_, err = u.assign(f, old, operand)
		return operand, at.Annotate(err)
	}
}

// step compiles ++ and --, before or after their operand.
//
// Spec: variable.md#increment-and-decrement
func (c *compiler) step(n, target syntax.Node, op string, postfix bool) Code {
	hookName := op + "_"
	if postfix {
		hookName = "_" + op
	}
	u, at := c.update(target, op[0], hookName), c.at(n)
	return func(f *Frame) (Value, error) {
		old, err := u.get(f)
		if err != nil {
			return null, err
		}
		hook, found, err := u.findHook(old)
		if err != nil {
			return null, at.Annotate(err)
		}
		if found {
			result, err := u.callHook(f, hook, old)
			return result, at.Annotate(err)
		}
		v, err := u.assign(f, old, value.Int(1))
		if postfix {
			v = old
		}
		return v, at.Annotate(err)
	}
}
