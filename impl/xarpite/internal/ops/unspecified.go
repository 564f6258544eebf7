package ops

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// This file notices the open points that several operations share.

// Caught returns the value that a catch receives for err, if it can catch it.
func (rt *Runtime) Caught(err error) (thrown Value, caught bool) {
	rt.NoteFailure(err)
	if t, ok := err.(*value.Throw); ok && t.IsMessage {
		return rt.Message(value.String(t.Value).Text()), true
	}
	return value.Caught(err)
}

// Message makes a string whose wording is left open.
func (rt *Runtime) Message(text string) Value {
	if !rt.Scheduler.Metered() {
		return value.Text(text)
	}
	return value.Message(text, &rt.messageWasRead)
}

// NoteFailure reports err as an open point if other implementations need not fail so.
func (rt *Runtime) NoteFailure(err error) {
	if e, ok := err.(*value.Error); ok && e.IsUnspecified {
		rt.Scheduler.Unspecified()
	}
}

// NoteMessages reports an open point if the run has read the text of a
// Message. It is called when the run is over.
func (rt *Runtime) NoteMessages() {
	if rt.messageWasRead {
		rt.Scheduler.Unspecified()
	}
}

// NoteAllKeys is for an operation that lists the keys of o. Their order
// is left open for a built-in class.
//
// Spec: object.md#the-classes
func (rt *Runtime) NoteAllKeys(o *value.Object) {
	if rt.Scheduler.Metered() && rt.isBuiltin(o) {
		rt.Scheduler.Unspecified()
	}
}

// noteResize is for a loop over a, which began when a.Resizes() was before.
func (rt *Runtime) noteResize(a *value.Array, before uint16) {
	if a.Resizes() != before {
		rt.Scheduler.Unspecified()
	}
}

func (rt *Runtime) isBuiltin(o *value.Object) bool {
	return o == rt.Math || slices.Contains(rt.Classes[:], o)
}
