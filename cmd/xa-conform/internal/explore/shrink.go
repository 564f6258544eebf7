package explore

import (
	"context"
	"iter"
	"slices"
	"time"
)

// reduce returns the smallest form of d that it finds, confirmed alone, or nil
// if d does not show alone. If ctx ends first, it returns d as confirmed.
func (e *Explorer[P]) reduce(ctx context.Context, d difference[P]) (*difference[P], error) {
	whole, err := e.confirm(ctx, d.program, e.caller.patience(1))
	if whole == nil {
		return nil, err
	}
	// A program can differ among others and not alone, so the slow way may be needed.
	single := e.caller
	single.canJoin = false
	for _, c := range []*caller[P]{&e.caller, &single} {
		smallest, err := e.shrink(ctx, c, *whole)
		if err != nil {
			return e.unlessUnproven(whole), err
		}
		confirmed, err := e.confirm(ctx, smallest.program, e.Timeout)
		if err != nil {
			return e.unlessUnproven(whole), err
		}
		if confirmed != nil {
			return confirmed, nil
		}
	}
	return nil, nil
}

// unlessUnproven drops a hang that was given less than the full time-out.
func (e *Explorer[P]) unlessUnproven(d *difference[P]) *difference[P] {
	if d.symptom == Hangs && e.caller.patience(1) < e.Timeout {
		return nil
	}
	return d
}

func (e *Explorer[P]) confirm(ctx context.Context, p P, timeout time.Duration) (*difference[P], error) {
	found, err := e.caller.alone(ctx, p, timeout)
	if len(found) == 0 {
		return nil, err
	}
	return &found[0], nil
}

func (e *Explorer[P]) shrink(ctx context.Context, c *caller[P], d difference[P]) (difference[P], error) {
	tried := map[string]bool{}
	for {
		next, err := e.firstSmaller(ctx, c, d, tried)
		if next == nil && err == nil {
			next, err = e.guiltyPart(ctx, c, d)
		}
		if next == nil {
			return d, err
		}
		d = *next
	}
}

// firstSmaller tries as many at a time as are worth one start of the program.
func (e *Explorer[P]) firstSmaller(ctx context.Context, c *caller[P], d difference[P], tried map[string]bool) (*difference[P], error) {
	const most = 100
	size, growth := min(4+int(c.startUp/(10*time.Millisecond)), most), 2
	if !c.canJoin || d.symptom == Hangs {
		size, growth = 1, 1
	}
	next, stop := iter.Pull(e.Language.Smaller(d.program))
	defer stop()
	for ; ; size = min(size*growth, most) {
		var candidates []P
		for len(candidates) < size {
			p, ok := next()
			if !ok {
				break
			}
			if !tried[p.String()] {
				candidates = append(candidates, p)
			}
		}
		found, err := c.differences(ctx, candidates)
		if err != nil || len(candidates) == 0 {
			return nil, err
		}
		// A common cause must not swallow the one that is being followed.
		found = slices.DeleteFunc(found, func(other difference[P]) bool { return other.symptom.isOneCause() && other.symptom != d.symptom })
		for _, p := range candidates {
			if len(found) > 0 && found[0].program.String() == p.String() {
				return &found[0], nil
			}
			tried[p.String()] = true
		}
	}
}

// guiltyPart returns the part of d's program that differs by itself, if the rest does not.
func (e *Explorer[P]) guiltyPart(ctx context.Context, c *caller[P], d difference[P]) (*difference[P], error) {
	var pairs []P
	for part, rest := range e.Language.Parts(d.program) {
		pairs = append(pairs, part, rest)
	}
	found, err := c.differences(ctx, pairs)
	indexOf := func(p P) int {
		return slices.IndexFunc(found, func(d difference[P]) bool { return d.program.String() == p.String() })
	}
	for pair := range slices.Chunk(pairs, 2) {
		if part := indexOf(pair[0]); part >= 0 && indexOf(pair[1]) < 0 {
			return &found[part], nil
		}
	}
	return nil, err
}
