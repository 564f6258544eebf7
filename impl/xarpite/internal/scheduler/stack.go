package scheduler

import (
	"context"
	"runtime"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// DefaultMaxDepth is how deep calls and streams may nest.
const DefaultMaxDepth = 100_000

// portableDepth is how deep every implementation must let them nest.
//
// Spec: variable.md#recursion
const portableDepth = 100

// segmentDepth is how many levels run on one goroutine. Go ends the process
// when a single stack passes 1 GB, so deeper levels get a new one.
func segmentDepth() int {
	if runtime.GOARCH == "wasm" {
		return 100 // calls also use the browser's own stack, which is small
	}
	return 20_000
}

// stack is the part of the state that each coroutine has for itself.
type stack struct {
	depth     int
	limit     int // the depth at which to move to a new goroutine
	coroutine int // see Current
}

// Descend runs f(arg) one level of recursion down. Everything through which a
// program can recurse goes through it.
func Descend[A any](s *Scheduler, f func(A) (value.Value, error), arg A) (value.Value, error) {
	if s.stack.depth == s.stack.limit || s.interrupted.Load() {
		return s.descendSlowly(func() (value.Value, error) { return f(arg) })
	}
	s.stack.depth++
	v, err := f(arg)
	s.stack.depth--
	return v, err
}

// Nested is Descend for a closure.
func (s *Scheduler) Nested(f func() (value.Value, error)) (value.Value, error) {
	return Descend(s, func(f func() (value.Value, error)) (value.Value, error) { return f() }, f)
}

// descendSlowly handles an interrupt, and moves to a new goroutine if this one
// has reached its limit.
func (s *Scheduler) descendSlowly(f func() (value.Value, error)) (v value.Value, err error) {
	if err := s.Poll(); err != nil {
		return value.Null, err
	}
	outer := s.stack
	if outer.depth > portableDepth {
		s.Unspecified()
	}
	if outer.depth == s.maxDepth {
		return value.Null, value.Errorf("recursion is deeper than %d levels; XARPITE_STACK_SIZE raises the limit", s.maxDepth)
	}
	defer func() { s.stack = outer }()
	s.stack.depth++
	if outer.depth != outer.limit {
		return f()
	}
	s.stack.limit = min(outer.depth+segmentDepth(), s.maxDepth)
	done := make(chan struct{})
	go func() {
		v, err = f()
		close(done)
	}()
	<-done
	return v, err
}

// Poll is called by every loop, so that a busy program can be cancelled and its
// output does not wait for ever in the buffer.
func (s *Scheduler) Poll() error {
	if s.interrupted.Load() {
		return s.stepSlowly(value.Null)
	}
	return nil
}

// Interrupt makes the program check its context and its output soon. It
// alone may be called from any goroutine.
func (s *Scheduler) Interrupt() { s.interrupted.Store(true) }

func (s *Scheduler) handleInterrupt() error {
	s.interrupted.Store(s.metered)
	if s.Context.Err() != nil {
		s.Interrupt()
		return s.Halt(context.Cause(s.Context))
	}
	return s.output.FlushWhenDue()
}
