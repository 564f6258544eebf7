package ops

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/scheduler"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// Run runs code one level of recursion down, and then ends its frame's scope.
func (rt *Runtime) Run(code value.Code, frame *value.Frame) (Value, error) {
	v, err := scheduler.Descend(rt.Scheduler, code, frame)
	rt.Frames.Release(frame)
	return v, err
}

// Call is callee(args) for arguments that have been evaluated. It does not keep args.
//
// Spec: function.md#calls
func (rt *Runtime) Call(callee Value, args ...Value) (Value, error) {
	switch callee.Class() {
	case value.FunctionClass:
		if f := callee.Function(); f.Eager() {
			return rt.callFunction(f, args)
		}
	case value.ArrayClass:
		if len(args) == 0 {
			return rt.elements(callee.Array()), nil
		}
		return callSequence(rt, callee.Array(), "an array", args)
	case value.StringClass:
		return callSequence(rt, value.String(callee), "a string", args)
	case value.RegexClass:
		if len(args) == 0 {
			return null, value.Errorf("a regular expression must be called with a string")
		}
		return rt.MatchRegex(callee.Regex(), args[0])
	case value.ObjectClass:
		if o := callee.Object(); rt.inheritsPlain(o, "_(__)") {
			return rt.CallObject(o, args)
		}
	}
	return rt.CallFormulas(callee, value.Formulas(args...))
}

// CallAndDrain calls a function for its effects, those of its stream included.
func (rt *Runtime) CallAndDrain(callee Value, args ...Value) error {
	v, err := rt.Call(callee, args...)
	if err != nil {
		return err
	}
	return rt.Drain(v)
}

// callFunction leaves missing arguments NULL. Surplus ones show only in __.
//
// Spec: function.md#parameters
func (rt *Runtime) callFunction(f *value.Function, args []Value) (Value, error) {
	frame, params := rt.NewCallFrame(f, len(args))
	for i := range min(len(args), params) {
		frame.Vars[i] = args[i]
	}
	if f.NamesArgs {
		frame.Vars[f.ArgsSlot] = value.ArrayOf(args...)
	}
	return rt.Run(f.Body, frame)
}

// NewCallFrame returns the frame for a call of f with count arguments, and how
// many slots it has for them.
func (rt *Runtime) NewCallFrame(f *value.Function, count int) (frame *value.Frame, params int) {
	size, params := f.FrameSize, f.Params
	if f.Native {
		size, params = count, count
	}
	return rt.Frames.New(f.Env.Frame(), size), params
}

// IsEager reports whether calling v evaluates every argument first.
func (rt *Runtime) IsEager(v Value) bool {
	switch v.Class() {
	case value.FunctionClass:
		return v.Function().Eager()
	case value.ObjectClass:
		return rt.inheritsPlain(v.Object(), "_(__)")
	case value.ArrayClass, value.StringClass, value.RegexClass:
		return true
	}
	return false
}

// CallFormulas is callee(formulas): the callee decides what is evaluated.
//
// Spec: function.md#pass-by-formula-parameters
func (rt *Runtime) CallFormulas(callee Value, formulas []value.Formula) (Value, error) {
	f := callee.Function()
	switch {
	case rt.IsEager(callee):
		args, err := value.AppendEvaluated(make([]Value, 0, 4), formulas)
		if err != nil {
			return null, err
		}
		return rt.Call(callee, args...)
	case f == nil:
		return rt.sendFormulas(callee, "_(__)", formulas)
	case f.Deferred != nil:
		return scheduler.Descend(rt.Scheduler, f.Deferred, formulas)
	}
	return rt.callByFormula(f, formulas)
}

func (rt *Runtime) callByFormula(f *value.Function, formulas []value.Formula) (Value, error) {
	args := make([]Value, len(formulas))
	for i, formula := range formulas {
		if i < f.Params && f.ByFormula[i] {
			args[i] = formula.Thunk()
			continue
		}
		v, err := formula.Eval()
		if err != nil {
			return null, err
		}
		args[i] = v
	}
	return rt.callFunction(f, args)
}

// Bind makes a function that calls callee with bound before its own arguments.
// The bound formulas are evaluated anew on every call.
//
// Spec: function.md#partial-application
func (rt *Runtime) Bind(callee Value, bound []value.Formula) Value {
	return value.NewDeferred(func(args []value.Formula) (Value, error) {
		return rt.CallFormulas(callee, slices.Concat(bound, args))
	})
}

// Partial is callee[formulas].
func (rt *Runtime) Partial(callee Value, formulas []value.Formula) (Value, error) {
	switch callee.Class() {
	case value.FunctionClass:
		return rt.Bind(callee, formulas), nil
	case value.ArrayClass, value.StringClass:
		args, err := value.AppendEvaluated(nil, formulas)
		if err != nil {
			return null, err
		}
		if a := callee.Array(); a != nil {
			return rt.sliceArray(a, args)
		}
		return rt.sliceString(value.String(callee), args)
	}
	return rt.sendFormulas(callee, "_[__]", formulas)
}

// AssignCall is callee(args) = v, where v is the last of args.
//
// Spec: function.md#assignment-to-a-call
func (rt *Runtime) AssignCall(callee Value, args ...Value) (err error) {
	switch callee.Class() {
	case value.ArrayClass:
		err = rt.assignArray(callee.Array(), args)
	case value.FunctionClass:
		_, err = rt.Call(callee, args...)
	default:
		_, err = rt.Send(callee, "_(__)=_", args...)
	}
	return err
}
