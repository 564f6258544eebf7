package value

import (
	"errors"
	"iter"
)

// A Cursor pulls from a stream. The stream runs on a goroutine of its own, in
// the turn of whichever coroutine calls Next.
type Cursor struct {
	rt      *Runtime
	source  Value
	next    func() (Value, bool)
	failure error
	reading Mutex
}

var errCursorClosed = errors.New("the program has ended")

func (rt *Runtime) NewCursor(source Value) *Cursor { return &Cursor{rt: rt, source: source} }

// Next returns the next item. After a failure it goes on returning that failure.
func (c *Cursor) Next() (item Value, more bool, err error) {
	rt := c.rt
	if c.next == nil {
		var stop func()
		c.next, stop = iter.Pull(c.run)
		rt.AtExit(stop)
	}
	err = rt.Holding(&c.reading, func() error {
		own := rt.stack
		item, more = c.next()
		rt.stack = own
		return Again(c.failure)
	})
	return item, more, err
}

// run starts from its first reader's depth, so endless recursion through
// cursors meets the limit too.
func (c *Cursor) run(yield func(Value) bool) {
	rt := c.rt
	rt.tickets++
	owner := rt.tickets
	rt.stack.owner = owner
	c.failure = rt.Each(c.source, func(item Value) error {
		if rt.stack.owner != owner {
			return Errorf("yield was called from another coroutine than the one that a PIPE reads")
		}
		own := rt.stack
		more := yield(item)
		if rt.stack = own; !more {
			return errCursorClosed
		}
		return nil
	})
}
