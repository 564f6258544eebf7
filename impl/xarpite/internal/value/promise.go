package value

// A Promise is a result that may not be there yet.
type Promise struct {
	completed bool
	result    Value
	err       error
	settled   condition
}

func (p *Promise) Completed() bool { return p.completed }

func (p *Promise) String() string {
	if p.completed {
		return "PROMISE[state=completed]"
	}
	return "PROMISE[state=pending]"
}

// Settle completes p with a result or a failure, unless it is complete already.
func (rt *Runtime) Settle(p *Promise, result Value, err error) {
	if !p.completed {
		p.completed, p.result, p.err = true, result, err
		rt.notify(&p.settled)
	}
}

// Await waits for p, and returns its result or raises its failure.
func (rt *Runtime) Await(p *Promise) (Value, error) {
	if !p.completed {
		if err := rt.wait(&p.settled); err != nil {
			return Null, err
		}
	}
	return p.result, Again(p.err)
}
