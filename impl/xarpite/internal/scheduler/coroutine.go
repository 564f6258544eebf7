package scheduler

import (
	"context"
	"errors"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// This file starts coroutines, and ends the run when they have finished.

// mainProgram is what Current returns in the main program.
const mainProgram = 0

// Current identifies the coroutine that is running.
func (s *Scheduler) Current() int { return s.stack.coroutine }

// Launch queues body as a new coroutine.
func (s *Scheduler) Launch(body func()) error {
	if s.coroutines >= value.MaxCoroutines {
		return value.Unspecifiedf("more than %d coroutines are unfinished", value.MaxCoroutines)
	}
	s.coroutines++
	s.enqueue(&waiter{body: body})
	return nil
}

// launchProducer queues the coroutine of a Pipe. It starts at the depth of its
// first reader, so endless recursion through pipes meets the limit too.
func (s *Scheduler) launchProducer(body func()) {
	s.producers++
	s.enqueue(&waiter{body: body, isProducer: true, depth: s.stack.depth})
}

func (s *Scheduler) enqueue(w *waiter) {
	s.tickets++
	w.ticket = s.tickets
	s.ready = append(s.ready, w)
}

// runCoroutines runs a new coroutine, and on the same goroutine each new one
// whose turn follows.
func (s *Scheduler) runCoroutines(w *waiter) {
	for ; w.body != nil; w = s.nextTurn() {
		s.stack = stack{depth: w.depth, limit: min(w.depth+segmentDepth(), s.maxDepth), coroutine: w.ticket}
		if s.halted == nil {
			w.body()
		}
		if w.isProducer {
			s.producers--
		} else {
			s.coroutines--
		}
		if s.joiner != nil && s.allFinished() {
			s.ready, s.joiner = append(s.ready, s.joiner), nil
		}
	}
	s.passTurn(w)
}

// allFinished reports whether the main program has nothing left to wait for. It
// waits for producers only after a halt, which makes them unwind.
func (s *Scheduler) allFinished() bool {
	return s.coroutines == 0 && (s.halted == nil || s.producers == 0)
}

func (s *Scheduler) join() {
	if !s.allFinished() {
		s.joiner = s.newWaiter()
		_ = s.park(s.joiner) // Main looks at s.halted itself
	}
}

// NoteOtherCoroutines reports an open point if a launched coroutine is
// unfinished. It is for operations that may or may not give that one a turn.
func (s *Scheduler) NoteOtherCoroutines() {
	if s.coroutines > 0 {
		s.Unspecified()
	}
}

// AtExit registers a function that frees a resource when the run is over.
func (s *Scheduler) AtExit(cleanup func()) { s.cleanups = append(s.cleanups, cleanup) }

var errEnded = errors.New("the program has ended")

// Main runs the main program and then the coroutines that it left behind. It
// returns the fatal error that ended the run, if one did.
func (s *Scheduler) Main(program func()) (fatal error) {
	defer context.AfterFunc(s.Context, s.Interrupt)()
	if s.handleInterrupt() == nil {
		program()
	}
	s.join()
	for _, cleanup := range s.cleanups {
		cleanup()
	}
	_ = s.output.Flush() // a failure halts the run
	if s.halted != nil {
		fatal = s.halted
	}
	_ = s.Halt(errEnded) // stops the producers
	s.join()
	close(s.stopped)
	return fatal
}
