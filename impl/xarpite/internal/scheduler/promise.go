package scheduler

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// Settle completes p with a result or a failure, unless it is complete already.
func (s *Scheduler) Settle(p *value.Promise, result value.Value, err error) {
	if p.Completed {
		return
	}
	p.Completed, p.Result, p.Err = true, result, err
	if settled := s.promised[p]; settled != nil {
		delete(s.promised, p)
		if len(s.ready)+len(settled.waiters) > 1 {
			s.noteMainWaits(settled)
		}
		s.notify(settled)
	}
}

// Complete is Settle for a coroutine that has more to do afterwards.
func (s *Scheduler) Complete(p *value.Promise, result value.Value, err error) {
	if settled := s.promised[p]; settled != nil {
		s.noteMainWaits(settled)
	}
	s.Settle(p, result, err)
}

// noteMainWaits reports an open point if the main program waits for c. It may
// queue as a coroutine does, or go on at once.
//
// Spec: coroutine.md#several-coroutines-at-once
func (s *Scheduler) noteMainWaits(c *condition) {
	if s.metered && slices.ContainsFunc(c.waiters, func(w *waiter) bool { return w.isMain }) {
		s.Unspecified()
	}
}

// Await waits for p, and returns its result or raises its failure.
func (s *Scheduler) Await(p *value.Promise) (value.Value, error) {
	if !p.Completed {
		if s.promised[p] == nil {
			s.promised[p] = new(condition)
		}
		if err := s.wait(s.promised[p]); err != nil {
			return value.Null, err
		}
	}
	return p.Result, value.Reraise(p.Err)
}
