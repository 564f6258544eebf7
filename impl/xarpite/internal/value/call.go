package value

import "slices"

// Run runs a lambda in a frame that holds its arguments, and releases the frame.
func (rt *Runtime) Run(lambda *Lambda, frame *Frame) (Value, error) {
	if rt.stack.depth >= rt.stack.limit || rt.interrupted.Load() {
		return rt.runCarefully(lambda, frame)
	}
	rt.stack.depth++
	v, err := lambda.Body(frame)
	rt.stack.depth--
	rt.Release(frame)
	return v, err
}

func (rt *Runtime) runCarefully(lambda *Lambda, frame *Frame) (Value, error) {
	if err := rt.Poll(); err != nil {
		return Null, err
	}
	return rt.Nested(func() (Value, error) { return lambda.Body(frame) })
}

func (rt *Runtime) callLambda(f *Function, args []Value) (Value, error) {
	lambda := f.Lambda
	frame := rt.NewFrame(f.Env, lambda.FrameSize)
	for i := range min(len(args), lambda.Params) {
		frame.Vars[i] = args[i]
	}
	if lambda.ArgsSlot >= 0 {
		frame.Vars[lambda.ArgsSlot] = NewArray(slices.Clone(args)...)
	}
	return rt.Run(lambda, frame)
}

// Call calls any callable value. It does not keep args.
func (rt *Runtime) Call(callee Value, args ...Value) (Value, error) {
	switch x := callee.ref.(type) {
	case *Function:
		if x.native != nil {
			return rt.callNative(x, append(make([]Value, 0, len(args)), args...))
		}
		if x.Lambda != nil && x.Lambda.ByFormula == nil {
			return rt.callLambda(x, args)
		}
	case *Array:
		return rt.callSequence(x, "an array", args)
	case *String:
		return rt.callSequence(x, "a string", args)
	case *Regex:
		if len(args) != 1 {
			return Null, Errorf("a regular expression is called with one string, not %d arguments", len(args))
		}
		return rt.MatchRegex(x, args[0])
	case *Object:
		if rt.keeps(x, "_(__)") {
			return rt.CallObject(x, args)
		}
	}
	return rt.CallFormulas(callee, Formulas(args...))
}

func (rt *Runtime) callNative(f *Function, args []Value) (Value, error) {
	if rt.stack.depth >= rt.stack.limit {
		return rt.Nested(func() (Value, error) { return f.native(args) })
	}
	rt.stack.depth++
	v, err := f.native(args)
	rt.stack.depth--
	return v, err
}

// CallFormulas calls any callable value, which decides what is evaluated.
func (rt *Runtime) CallFormulas(callee Value, formulas []Formula) (Value, error) {
	switch x := callee.ref.(type) {
	case *Function:
		if x.deferred != nil {
			return rt.Nested(func() (Value, error) { return x.deferred(formulas) })
		}
		if x.Lambda != nil && x.Lambda.ByFormula != nil {
			return rt.callByFormula(x, formulas)
		}
	case *Array, *String, *Regex:
	case *Object:
		if !rt.keeps(x, "_(__)") {
			return rt.sendFormulas(callee, "_(__)", formulas)
		}
	default:
		return rt.sendFormulas(callee, "_(__)", formulas)
	}
	args, err := EvalAll(formulas)
	if err != nil {
		return Null, err
	}
	return rt.Call(callee, args...)
}

func (rt *Runtime) callByFormula(f *Function, formulas []Formula) (_ Value, err error) {
	args := make([]Value, len(formulas))
	for i, formula := range formulas {
		if i < f.Lambda.Params && f.Lambda.ByFormula[i] {
			args[i] = rt.Thunk(formula)
		} else if args[i], err = formula.Eval(); err != nil {
			return Null, err
		}
	}
	return rt.callLambda(f, args)
}

// Bind makes a function that calls callee with bound before its own arguments.
// The bound formulas are evaluated anew on every call.
func (rt *Runtime) Bind(callee Value, bound []Formula) Value {
	for _, formula := range bound {
		formula.Frame.Keep()
	}
	return NewDeferred(func(args []Formula) (Value, error) {
		return rt.CallFormulas(callee, slices.Concat(bound, args))
	})
}

// Partial is callee[formulas].
func (rt *Runtime) Partial(callee Value, formulas []Formula) (Value, error) {
	switch x := callee.ref.(type) {
	case *Function:
		return rt.Bind(callee, formulas), nil
	case *Array, *String:
		args, err := EvalAll(formulas)
		if err != nil {
			return Null, err
		}
		return rt.slice(callee, args)
	case *Object:
		if rt.keeps(x, "_[__]") {
			return rt.Bind(callee, formulas), nil
		}
	}
	return rt.sendFormulas(callee, "_[__]", formulas)
}

// AssignCall is callee(args) = v, where v is the last of args.
func (rt *Runtime) AssignCall(callee Value, args ...Value) (err error) {
	switch x := callee.ref.(type) {
	case *Array:
		return rt.assignArray(x, args)
	case *Function:
		_, err = rt.Call(callee, args...)
	default:
		_, err = rt.Send(callee, "_(__)=_", args...)
	}
	return err
}
