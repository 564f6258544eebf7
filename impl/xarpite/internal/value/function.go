package value

// A Lambda is the compiled form of a function written in Xarpite.
type Lambda struct {
	Body      Code
	Params    int
	FrameSize int
	ArgsSlot  int    // the slot of __, or -1 if the body never names it
	ByFormula []bool // by parameter; nil if all are by value
}

// A Function is a Lambda with the frame it was made in, or one of two kinds of
// Go function, which may keep the slice they are given.
type Function struct {
	Lambda   *Lambda
	Env      *Frame
	native   func(args []Value) (Value, error)
	deferred func(args []Formula) (Value, error)
}

func NewClosure(lambda *Lambda, env *Frame) Value {
	return Of(&Function{Lambda: lambda, Env: env.Keep()})
}

// NewNative makes a function whose arguments are evaluated before it is called.
func NewNative(f func(args []Value) (Value, error)) Value { return Of(&Function{native: f}) }

// NewDeferred makes a function that evaluates its own arguments.
func NewDeferred(f func(args []Formula) (Value, error)) Value { return Of(&Function{deferred: f}) }

// Direct reports whether a caller may evaluate its arguments straight into
// the callee's frame.
func (f *Function) Direct() bool {
	return f.Lambda != nil && f.Lambda.ArgsSlot < 0 && f.Lambda.ByFormula == nil
}

// Eager reports whether calling v evaluates every argument first.
func (v Value) Eager() bool {
	switch f := v.ref.(type) {
	case *Function:
		return f.deferred == nil && (f.Lambda == nil || f.Lambda.ByFormula == nil)
	case *Object, *Stream:
		return false
	}
	return true
}
