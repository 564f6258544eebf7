package ops

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// A CycleGuard stops a walk that has entered a structure containing itself.
type CycleGuard struct {
	depth int
	path  map[Value]bool

	forMessage bool // the walk only words a message, which is left open anyway
}

// Enter runs walk inside container. Shallow walks, which is nearly all of
// them, skip the bookkeeping: a cycle is still found once it gets deep.
func (g *CycleGuard) Enter(rt *Runtime, container Value, walk func() error) error {
	const shallow = 16
	if o := container.Object(); o != nil && !g.forMessage {
		rt.NoteAllKeys(o)
	}
	if err := rt.Scheduler.Step(container); err != nil {
		return err
	}
	g.depth++
	defer func() { g.depth-- }()
	if g.depth <= shallow {
		return walk()
	}
	if g.path[container] {
		return value.Unspecifiedf("this %s contains itself", container.TypeName())
	}
	if g.path == nil {
		g.path = map[Value]bool{}
	}
	g.path[container] = true
	defer delete(g.path, container)
	_, err := rt.Scheduler.Nested(func() (Value, error) { return null, walk() })
	return err
}
