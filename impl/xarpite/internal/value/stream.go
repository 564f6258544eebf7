package value

// Yield receives one item. An error ends the iteration and passes up through it.
type Yield func(Value) error

// A Stream is a lazy, repeatable sequence that pushes its items.
//
// Spec: stream.md#evaluation
type Stream struct {
	Generate func(Yield) error // nil if the items are known already
	Items    []Value
}

func NewStream(generate func(Yield) error) Value { return (&Stream{Generate: generate}).Value() }

// StreamOf streams items, which must not change afterwards.
func StreamOf(items []Value) Value { return (&Stream{Items: items}).Value() }

// A Stop unwinds a stream whose reader has had enough. Each reading has its own.
type Stop struct {
	// Catchable is set if !? takes it for a native error. That shows only in a
	// generator, where the reader runs inside yield.
	Catchable bool
}

func (*Stop) Error() string { return "the reader of this stream has had enough" }
