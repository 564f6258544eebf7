package value

import (
	"context"
	"io"
	"sync/atomic"
)

const (
	// DefaultMaxDepth is how deep calls and streams may nest.
	DefaultMaxDepth = 100_000
	// segmentDepth is how much of that one goroutine takes on. Go ends the
	// process when a single stack passes 1 GB, so deeper levels get a new one.
	segmentDepth = 20_000
)

// A Runtime is the state of one run. Coroutines take turns, so it has no locks.
type Runtime struct {
	Classes [NumClasses]*Object
	Context context.Context

	stack    stack
	maxDepth int
	free     *Frame // frames that no closure kept, linked by Parent

	interrupted atomic.Bool // the run was cancelled, or buffered output is due
	out         output
	scheduler
}

// stack is the part of the state that each coroutine has for itself.
type stack struct {
	depth int
	limit int // the depth at which Deeper must act
	owner int // 0 for the main program; a Cursor's stream has one of its own
}

// NewRuntime returns a runtime whose classes have no methods yet.
func NewRuntime(ctx context.Context, stdout, stderr io.Writer, maxDepth int) *Runtime {
	rt := &Runtime{Context: ctx, maxDepth: max(maxDepth, DefaultMaxDepth)}
	rt.stack.limit = segmentDepth
	rt.out.stdout, rt.out.stderr = stdout, stderr
	root := &Object{}
	for class := range rt.Classes {
		rt.Classes[class] = &Object{parent: root}
	}
	rt.Classes[ValueClass] = root
	return rt
}

// Poll is called by every loop and call, so that a busy program can be
// cancelled and its output does not wait for ever in the buffer.
func (rt *Runtime) Poll() error {
	if rt.interrupted.Load() {
		return rt.attend()
	}
	return nil
}

func (rt *Runtime) attend() error {
	rt.interrupted.Store(false)
	if rt.Context.Err() != nil {
		rt.interrupted.Store(true)
		return rt.Halt(context.Cause(rt.Context))
	}
	return rt.flushWhenDue()
}

// Deeper runs f one level of recursion down. Everything through which a
// program can recurse goes through it, or repeats its test.
func (rt *Runtime) Deeper(f func() error) error {
	if rt.stack.depth >= rt.stack.limit {
		return rt.onNewSegment(f)
	}
	rt.stack.depth++
	err := f()
	rt.stack.depth--
	return err
}

// Nested is Deeper for a function with a result.
func (rt *Runtime) Nested(f func() (Value, error)) (v Value, err error) {
	err = rt.Deeper(func() (err error) {
		v, err = f()
		return err
	})
	return v, err
}

// Guard makes running code count as a level of recursion.
func (rt *Runtime) Guard(code Code) Code {
	return func(f *Frame) (Value, error) {
		if rt.stack.depth >= rt.stack.limit {
			return rt.Nested(func() (Value, error) { return code(f) })
		}
		rt.stack.depth++
		v, err := code(f)
		rt.stack.depth--
		return v, err
	}
}

func (rt *Runtime) onNewSegment(f func() error) error {
	if rt.stack.depth >= rt.maxDepth {
		return Errorf("recursion is deeper than %d levels; XARPITE_STACK_SIZE raises the limit", rt.maxDepth)
	}
	outer := rt.stack
	rt.stack.limit = min(outer.depth+segmentDepth, rt.maxDepth)
	done := make(chan error)
	go func() { done <- f() }()
	err := <-done
	rt.stack = outer
	return err
}
