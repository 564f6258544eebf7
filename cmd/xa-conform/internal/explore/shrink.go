package explore

import (
	"context"
	"iter"
	"slices"
	"time"

	"github.com/xa-conform/xa-conform/impl/generate"
)

// shrinkAndConfirm shrinks a program that differs, and confirms the result in a call of its
// own. It returns nil if the program does not differ alone. If ctx ends first, it
// returns the unshrunk difference together with the error.
func (e *Explorer) shrinkAndConfirm(ctx context.Context, p *generate.Program) (*difference, error) {
	// The first attempt joins programs and uses short time-outs. That is fast, but it
	// can end at a program that differs only when joined, or that a busy machine delayed.
	// If so, a second attempt runs each program alone, with the full time-out.
	careful := e.caller
	careful.canJoin, careful.useFullTimeout = false, true
	for _, c := range []*caller{&e.caller, &careful} {
		original, err := c.compareAlone(ctx, p, c.timeoutFor(1))
		if original == nil {
			return nil, err
		}
		smallest, err := c.shrink(ctx, *original)
		if err == nil {
			var confirmed *difference
			if confirmed, err = c.compareAlone(ctx, smallest.program, e.Timeout); confirmed != nil {
				return confirmed, c.addErrorText(ctx, confirmed)
			}
		}
		if err != nil {
			if original.symptom == Hangs && c.timeoutFor(1) < e.Timeout {
				return nil, err // the hang was seen only with a short time-out, so it is not confirmed
			}
			return original, err
		}
	}
	return nil, nil
}

// shrink replaces d by a smaller difference until it finds none.
func (c *caller) shrink(ctx context.Context, d difference) (difference, error) {
	tried := map[string]bool{}
	for {
		next, err := c.firstSmaller(ctx, d, tried)
		if next == nil && err == nil {
			next, err = c.differingPart(ctx, d)
		}
		if next == nil {
			return d, err
		}
		d = *next
	}
}

// firstSmaller returns the first of Generator.Smaller(d.program) that differs, or nil.
// It skips the programs in tried, and adds those that it rejects.
func (c *caller) firstSmaller(ctx context.Context, d difference, tried map[string]bool) (*difference, error) {
	// The size of a batch affects only the speed. An implementation that is slow to
	// start gets more programs in each call.
	const (
		minBatch       = 4
		timePerProgram = 10 * time.Millisecond
	)
	size, growth := min(minBatch+int(c.startupTime/timePerProgram), maxJoined), 2
	if !c.canJoin || d.symptom == Hangs {
		size, growth = 1, 1
	}
	next, stop := iter.Pull(c.generator.Smaller(d.program))
	defer stop()
	for ; ; size = min(size*growth, maxJoined) {
		var batch []*generate.Program
		for len(batch) < size {
			p, ok := next()
			if !ok {
				break
			}
			if !tried[p.String()] {
				batch = append(batch, p)
			}
		}
		found, err := c.compare(ctx, batch)
		if err != nil || len(batch) == 0 {
			return nil, err
		}
		for _, p := range batch {
			if smaller := differenceOf(p, found); smaller != nil && d.symptom.mayShrinkTo(smaller.symptom) {
				return smaller, nil
			}
			tried[p.String()] = true
		}
	}
}

// differingPart returns a subexpression of d.program that differs by itself, while the
// program with that subexpression replaced by its value does not. It returns nil if
// there is none.
func (c *caller) differingPart(ctx context.Context, d difference) (*difference, error) {
	var parts, rests []*generate.Program
	for part, rest := range c.generator.Parts(d.program) {
		parts, rests = append(parts, part), append(rests, rest)
	}
	found, err := c.compare(ctx, slices.Concat(parts, rests))
	if err != nil {
		return nil, err
	}
	for i := range parts {
		if part := differenceOf(parts[i], found); part != nil && differenceOf(rests[i], found) == nil {
			return part, nil
		}
	}
	return nil, nil
}

// differenceOf returns the element of found that is about p, or nil.
func differenceOf(p *generate.Program, found []difference) *difference {
	if i := slices.IndexFunc(found, func(d difference) bool { return d.program == p }); i >= 0 {
		return &found[i]
	}
	return nil
}
