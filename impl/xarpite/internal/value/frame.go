package value

// Code is a compiled expression.
type Code func(*Frame) (Value, error)

// A Frame holds the variables of one execution of a scope, or the arguments of
// one call of a builtin.
//
// A *Frame is good until the Code that was given it returns; then the frame is
// used again. Whatever lives longer holds a Kept instead. In package compile, a
// test refuses any closure or struct that would hold a bare *Frame.
type Frame struct {
	Parent *Frame
	Vars   []Value
	kept   bool
	inline [2]Value
}

// A Kept is a frame that is never used again for another scope.
type Kept struct{ frame *Frame }

func (f *Frame) Keep() Kept {
	for outer := f; outer != nil && !outer.kept; outer = outer.Parent {
		outer.kept = true
	}
	return Kept{f}
}

func (k Kept) Frame() *Frame { return k.frame }

// A FramePool holds the frames that nothing has kept, which is most of them.
type FramePool struct{ free *Frame } // linked by Parent

// New returns a frame of size NULL variables.
func (p *FramePool) New(parent *Frame, size int) *Frame {
	f := p.free
	if f == nil {
		f = new(Frame)
		f.Vars = f.inline[:]
	}
	if size > cap(f.Vars) {
		f.Vars = make([]Value, size)
	}
	p.free = f.Parent
	f.Parent, f.Vars = parent, f.Vars[:size]
	return f
}

// Release ends f's scope.
func (p *FramePool) Release(f *Frame) {
	if f.kept {
		return
	}
	for i := len(f.Vars); i != 0; i-- { // faster than clear for a slot or two
		f.Vars[i-1] = Null
	}
	f.Parent, p.free = p.free, f
}

// A Formula is an argument before evaluation: Code in a frame, or just a Value.
//
// Spec: function.md#pass-by-formula-parameters
type Formula struct {
	Code  Code
	Env   Kept
	Value Value
}

func (f Formula) Eval() (Value, error) {
	if f.Code == nil {
		return f.Value, nil
	}
	return f.Code(f.Env.frame)
}

// Thunk returns a function that evaluates the formula on every call.
func (f Formula) Thunk() Value {
	return NewNative(func([]Value) (Value, error) { return f.Eval() })
}

// Formulas wraps values that have been evaluated already.
func Formulas(args ...Value) []Formula {
	formulas := make([]Formula, len(args))
	for i, arg := range args {
		formulas[i].Value = arg
	}
	return formulas
}

// AppendEvaluated evaluates formulas from left to right.
func AppendEvaluated(values []Value, formulas []Formula) ([]Value, error) {
	for _, formula := range formulas {
		v, err := formula.Eval()
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	return values, nil
}
