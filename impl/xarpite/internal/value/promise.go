package value

// A Promise is a result that may not be there yet. Package scheduler settles
// and awaits it.
type Promise struct {
	Completed bool
	Result    Value
	Err       error
}

func (p *Promise) String() string {
	if p.Completed {
		return "PROMISE[state=completed]"
	}
	return "PROMISE[state=pending]"
}
