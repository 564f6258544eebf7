package scheduler

import (
	"errors"
	"iter"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A Cursor pulls from a stream. The stream runs on a goroutine of its own, in
// the turn of whichever coroutine calls Next.
type Cursor struct {
	scheduler *Scheduler
	source    func(value.Yield) error
	next      func() (value.Value, bool)
	failure   error
	reading   Mutex
}

var errCursorClosed = errors.New("the program has ended")

func (s *Scheduler) NewCursor(source func(value.Yield) error) *Cursor {
	return &Cursor{scheduler: s, source: source}
}

// Next returns the next item. After a failure it goes on returning that failure.
func (c *Cursor) Next() (item value.Value, more bool, err error) {
	s := c.scheduler
	if s.coroutines > 0 { // how many turns they get meanwhile is left open
		s.Unspecified()
	}
	err = s.Holding(&c.reading, func() error {
		if err := c.start(); err != nil {
			return err
		}
		own := s.stack
		item, more = c.next()
		s.stack = own
		return value.Again(c.failure)
	})
	return item, more, err
}

// start lets the coroutines that are ready go first, as they would if the
// stream were launched as one.
func (c *Cursor) start() error {
	if c.next != nil {
		return nil
	}
	next, stop := iter.Pull(c.run)
	c.next = next
	c.scheduler.AtExit(stop)
	return c.scheduler.Sleep(0)
}

// run starts from its first reader's depth, so endless recursion through
// cursors meets the limit too.
func (c *Cursor) run(yield func(value.Value) bool) {
	s := c.scheduler
	s.tickets++
	owner := s.tickets
	s.stack.owner = owner
	c.failure = c.source(func(item value.Value) error {
		if s.stack.owner != owner {
			return value.Unspecifiedf("yield was called from another coroutine than the one that a PIPE reads")
		}
		own := s.stack
		more := yield(item)
		s.stack = own
		if !more {
			return errCursorClosed
		}
		return nil
	})
}
