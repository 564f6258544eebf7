package value

// Yield receives one item. An error ends the iteration and passes up through it.
type Yield func(Value) error

// A Stream is a lazy, repeatable sequence that pushes its items.
//
// Spec: stream.md#evaluation
type Stream struct {
	Generate func(Yield) error // nil if the items are known already
	Items    []Value
	// IsFixed is set if Generate has no effects and always gives the same items.
	IsFixed bool
}

func NewStream(generate func(Yield) error) Value { return (&Stream{Generate: generate}).Value() }

// NewFixedStream is NewStream for a range, or any other whose items are fixed.
func NewFixedStream(generate func(Yield) error) Value {
	return (&Stream{Generate: generate, IsFixed: true}).Value()
}

// StreamOf streams items, which must not change afterwards.
func StreamOf(items []Value) Value { return (&Stream{Items: items, IsFixed: true}).Value() }

// A Stop unwinds a stream whose reader wants no more items. Each reading has its own.
type Stop struct {
	// Catchable is set if !? takes it for a native error. That shows only in a
	// generator, where the reader runs inside yield.
	Catchable bool
	WasRaised bool // the reader has returned it at least once
}

func (*Stop) Error() string { return "the reader of this stream has had enough" }
