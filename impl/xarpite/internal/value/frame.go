package value

// Code is a compiled expression.
type Code func(*Frame) (Value, error)

// A Frame holds the variables of one execution of a scope.
type Frame struct {
	Parent *Frame
	Vars   []Value
	kept   bool
	inline [2]Value
}

// NewFrame returns a frame of size NULL variables.
func (rt *Runtime) NewFrame(parent *Frame, size int) *Frame {
	f := rt.free
	if f == nil {
		f = new(Frame)
		f.Vars = f.inline[:]
	} else {
		rt.free = f.Parent
	}
	if size > cap(f.Vars) {
		f.Vars = make([]Value, size)
	}
	f.Parent, f.Vars = parent, f.Vars[:size]
	return f
}

// Keep must be called by whatever holds on to f after its scope has ended.
func (f *Frame) Keep() *Frame {
	for outer := f; outer != nil && !outer.kept; outer = outer.Parent {
		outer.kept = true
	}
	return f
}

// Release ends f's scope. Most frames are never kept, and are used again.
func (rt *Runtime) Release(f *Frame) {
	if !f.kept {
		for i := len(f.Vars) - 1; i >= 0; i-- { // faster than clear for a slot or two
			f.Vars[i] = Null
		}
		f.Parent, rt.free = rt.free, f
	}
}

// A Formula is an argument before evaluation: Code in a Frame, or just a Value.
type Formula struct {
	Code  Code
	Frame *Frame
	Value Value
}

func (f Formula) Eval() (Value, error) {
	if f.Code == nil {
		return f.Value, nil
	}
	return f.Code(f.Frame)
}

// Formulas wraps values that have been evaluated already.
func Formulas(args ...Value) []Formula {
	formulas := make([]Formula, len(args))
	for i, arg := range args {
		formulas[i].Value = arg
	}
	return formulas
}

// EvalAll evaluates formulas from left to right.
func EvalAll(formulas []Formula) (args []Value, err error) {
	args = make([]Value, len(formulas))
	for i, formula := range formulas {
		if args[i], err = formula.Eval(); err != nil {
			return nil, err
		}
	}
	return args, nil
}

// Thunk turns a formula into a function that evaluates it on every call.
func (rt *Runtime) Thunk(f Formula) Value {
	f.Frame.Keep()
	return NewDeferred(func([]Formula) (Value, error) { return f.Eval() })
}
