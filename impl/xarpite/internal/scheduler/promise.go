package scheduler

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// Settle completes p with a result or a failure, unless it is complete already.
func (s *Scheduler) Settle(p *value.Promise, result value.Value, err error) {
	if p.Completed {
		return
	}
	p.Completed, p.Result, p.Err = true, result, err
	if settled := s.promised[p]; settled != nil {
		delete(s.promised, p)
		s.notify(settled)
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
	return p.Result, value.Again(p.Err)
}
