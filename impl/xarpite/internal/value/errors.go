package value

import (
	"fmt"
	"slices"
)

// A Source is a script that is being run.
type Source struct {
	Location string // an absolute path or a URL
	Text     string
}

// A Position is a byte offset in a Source.
type Position struct {
	Source *Source
	Offset int
}

// maxTrace bounds a trace, which endless recursion would make huge.
const maxTrace = 100

// A Trace lists the operations that an error has passed through, innermost
// first. It is built while unwinding, so a run without errors pays nothing.
type Trace struct {
	Positions []Position
	Omitted   int
}

func (t *Trace) trace() *Trace { return t }

// Annotate records in err's trace, if it has one, that it passed through p.
func (p Position) Annotate(err error) error {
	if err == nil {
		return nil
	}
	return p.annotate(err)
}

func (p Position) annotate(err error) error {
	if traced, ok := err.(interface{ trace() *Trace }); ok {
		if t := traced.trace(); len(t.Positions) < maxTrace {
			t.Positions = append(t.Positions, p)
		} else {
			t.Omitted++
		}
	}
	return err
}

// Locate annotates a native error that has no position yet. It is for operations
// that the language's traces leave out, such as the reading of a stream.
func (p Position) Locate(err error) error {
	if e, ok := err.(*Error); ok && len(e.Positions) == 0 {
		return p.annotate(err)
	}
	return err
}

// A Throw carries a thrown value to the nearest catch.
type Throw struct {
	Trace
	Value     Value
	IsMessage bool // Value is a string whose wording is left open
}

func (t *Throw) Error() string { return "uncaught value" }

// Throwf throws a string, as the builtins do for most bad arguments.
func Throwf(format string, args ...any) error {
	return &Throw{Value: Text(fmt.Sprintf(format, args...)), IsMessage: true}
}

// An Error is a native error. Once caught, it is also the ERROR value.
type Error struct {
	Trace
	Message string
	// IsFromScript is set if the script chose Message. Any other wording is left open.
	IsFromScript bool
	// IsUnspecified is set if other implementations need not fail here.
	IsUnspecified bool

	jump error // the Stop or Return that was caught, if it was one
}

func (e *Error) Error() string { return e.Message }

func Errorf(format string, args ...any) error {
	return &Error{Message: fmt.Sprintf(format, args...)}
}

// Unspecifiedf is Errorf for a limit of this implementation, or for any other
// failure that the language leaves open. The run reports it as an open point.
func Unspecifiedf(format string, args ...any) error {
	return &Error{Message: fmt.Sprintf(format, args...), IsUnspecified: true}
}

// A Fatal error ends the program and cannot be caught.
type Fatal struct {
	Trace
	Cause error
}

func (f *Fatal) Error() string { return f.Cause.Error() }
func (f *Fatal) Unwrap() error { return f.Cause }

// An Exit is the cause of the Fatal that EXIT raises.
type Exit int

func (e Exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// A Return carries a value to the label whose frame is Target.
type Return struct {
	Label  string
	At     *Position
	Target *Frame // only compared: it is kept, or its label is still running
	Value  Value
}

func (r *Return) Error() string { return "Unmatched return: " + r.Label }

// Unmatched turns a return that has left its script into a throw.
func Unmatched(err error) error {
	if r, ok := err.(*Return); ok {
		return r.At.Annotate(Throwf("%v", r))
	}
	return err
}

// Raise is the !! operator: an ERROR is raised again as the native error it was.
func Raise(v Value) error {
	if e := v.NativeError(); e != nil {
		return Reraise(e)
	}
	if m := (*message)(v.refIf(messageTag)); m != nil {
		return Throwf("%s", m.text)
	}
	return &Throw{Value: v}
}

// Reraise copies a stored error, so that each raising has a trace of its own.
func Reraise(err error) error {
	switch e := err.(type) {
	case *Throw:
		copied := *e
		copied.Positions = slices.Clone(e.Positions)
		return &copied
	case *Error:
		if e.jump != nil {
			return e.jump
		}
		copied := *e
		copied.Positions = slices.Clone(e.Positions)
		return &copied
	}
	return err
}

// Caught returns the value that a catch receives for err, if it can catch it.
func Caught(err error) (Value, bool) {
	switch e := err.(type) {
	case *Throw:
		return e.Value, true
	case *Error:
		return e.Value(), true
	case *Stop:
		return ErrorFor(e), e.Catchable
	}
	return Null, false
}

// ErrorFor wraps a Stop or a Return in an ERROR. Throwing that resumes the jump.
func ErrorFor(jump error) Value { return (&Error{Message: jump.Error(), jump: jump}).Value() }

// These limits turn a runaway program into an error before
// the machine runs out of memory.
const (
	MaxBytes = 1 << 29 // in a string or a blob
	MaxItems = 1 << 25 // in an array

	MaxCoroutines = 200_000 // launched and not yet finished
)

func TooLong() error {
	return Unspecifiedf("a string or blob cannot be larger than %d MiB", MaxBytes>>20)
}

func TooMany() error { return Unspecifiedf("an array cannot hold more than %d items", MaxItems) }

// WrongType is the error for an operand that should have been something else.
func WrongType(wanted string, got Value) error {
	return Errorf("expected %s, got %s", wanted, got.TypeName())
}
