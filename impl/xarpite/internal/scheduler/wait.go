package scheduler

// A condition is a queue of coroutines waiting for another to do something.
type condition struct{ waiters []*waiter }

func (s *Scheduler) wait(c *condition) error {
	w := s.newWaiter()
	c.waiters = append(c.waiters, w)
	s.awaiting[w] = struct{}{}
	return s.park(w)
}

// notify readies all waiters, behind the coroutines that are ready already.
func (s *Scheduler) notify(c *condition) {
	for _, w := range c.waiters {
		s.resume(s.awaiting, w)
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
func (s *Scheduler) Holding(m *Mutex, f func() error) error {
	if m.held {
		if err := s.wait(&m.queue); err != nil {
			return err
		}
	}
	m.held = true
	err := f()
	m.held = len(m.queue.waiters) > 0
	if m.held {
		s.resume(s.awaiting, m.queue.waiters[0])
		m.queue.waiters = m.queue.waiters[1:]
	}
	return err
}
