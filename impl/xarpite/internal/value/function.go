package value

// A Function is code that runs in a new frame, whose first slots hold the
// arguments. Only a deferred function has no frame.
type Function struct {
	*Definition
	Env Kept // the parent of that frame
}

// A Definition is what all the closures made from one lambda share.
type Definition struct {
	Body      Code
	Params    int
	FrameSize int
	// Native is set if Body is a Go function, whose frame is all the arguments.
	Native bool
	// NamesArgs is set if the body names __, which then has ArgsSlot.
	NamesArgs bool
	ArgsSlot  int
	// ByFormula says which parameters are passed by formula; nil if none is.
	ByFormula []bool
	// Deferred replaces all the above in a function that evaluates its own arguments.
	Deferred func(args []Formula) (Value, error)
}

func NewClosure(lambda *Definition, env Kept) Value { return (&Function{lambda, env}).Value() }

// NewNative makes a function whose arguments are evaluated before it is called.
// args is emptied when f returns, so a stream or a function that f makes must
// capture the arguments themselves and not the slice.
func NewNative(f func(args []Value) (Value, error)) Value {
	return NewClosure(&Definition{Native: true, Body: func(frame *Frame) (Value, error) { return f(frame.Vars) }}, Kept{})
}

// NewDeferred makes a function that evaluates its own arguments.
func NewDeferred(f func(args []Formula) (Value, error)) Value {
	return NewClosure(&Definition{Deferred: f}, Kept{})
}

// Eager reports whether a call evaluates every argument first.
func (d *Definition) Eager() bool { return d.Deferred == nil && d.ByFormula == nil }
