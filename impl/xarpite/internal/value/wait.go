package value

import "slices"

// A condition is a queue of coroutines waiting for another to do something.
type condition struct{ waiters []*waiter }

func (rt *Runtime) wait(c *condition) error {
	w := rt.newWaiter()
	w.main = rt.stack.owner == 0
	c.waiters = append(c.waiters, w)
	rt.awaiting[w] = struct{}{}
	return rt.park(w)
}

// notify readies all waiters. The main program goes before any coroutine that
// is ready already, as it does on the official engine.
func (rt *Runtime) notify(c *condition) {
	for _, w := range c.waiters {
		if _, parked := rt.awaiting[w]; parked && w.main {
			delete(rt.awaiting, w)
			rt.ready = slices.Insert(rt.ready, 0, w)
		}
		rt.resume(rt.awaiting, w)
	}
	c.waiters = nil
}

// A Mutex guards state that is inconsistent while its holder is parked.
type Mutex struct {
	held  bool
	queue condition
}

// Holding runs f with m held. It then hands m to whoever has waited longest, or
// a reader in a loop would keep it for ever.
func (rt *Runtime) Holding(m *Mutex, f func() error) error {
	if m.held {
		if err := rt.wait(&m.queue); err != nil {
			return err
		}
	}
	m.held = true
	err := f()
	if m.held = len(m.queue.waiters) > 0; m.held {
		rt.resume(rt.awaiting, m.queue.waiters[0])
		m.queue.waiters = m.queue.waiters[1:]
	}
	return err
}
