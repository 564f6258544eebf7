package ops

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// A CycleGuard stops a walk that has entered a structure containing itself.
type CycleGuard struct {
	depth int
	path  map[Value]bool
}

// Enter runs walk inside container. Shallow walks, which is nearly all of
// them, skip the bookkeeping: a cycle gets deep soon enough.
func (g *CycleGuard) Enter(rt *Runtime, container Value, walk func() error) error {
	const shallow = 16
	g.depth++
	defer func() { g.depth-- }()
	if g.depth <= shallow {
		return walk()
	}
	if g.path[container] {
		rt.Scheduler.Unspecified()
		return value.Errorf("this %s contains itself", container.TypeName())
	}
	if g.path == nil {
		g.path = map[Value]bool{}
	}
	g.path[container] = true
	defer delete(g.path, container)
	_, err := rt.Scheduler.Nested(func() (Value, error) { return null, walk() })
	return err
}
