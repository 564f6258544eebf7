package explore

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// A difference is a program on which the implementation is not as the reference.
type difference[P Program] struct {
	program P
	symptom Symptom
	example *Example // if it was seen alone
}

// An Example is a command line on which the implementation differs.
type Example struct {
	Argv     []string
	Expected string
	Actual   runner.Ending
}

// A caller runs programs on the implementation, many in a call where it can.
type caller[P Program] struct {
	language Language[P]
	session  *runner.Session
	timeout  time.Duration

	startUp time.Duration
	canJoin bool
}

// prepare learns how long the implementation takes to start, and whether it has
// enough of the language to run programs joined.
func (c *caller[P]) prepare(ctx context.Context, samples []P) error {
	const tries = 5
	samples = slices.SortedStableFunc(slices.Values(samples), func(a, b P) int { return len(a.String()) - len(b.String()) })
	c.startUp = c.timeout
	for _, p := range samples[:min(tries, len(samples))] {
		start := time.Now()
		end, err := c.session.Call(ctx, c.language.Join([]P{p, p}), c.timeout)
		if err != nil {
			return err
		}
		c.startUp = min(c.startUp, time.Since(start))
		c.canJoin = slices.Equal(c.language.Split(end.Output), []string{p.JoinedOutput(), p.JoinedOutput()})
		if c.canJoin || end.Abnormal != "" && c.startUp == c.timeout { // more tries would each take as long
			return nil
		}
	}
	return nil
}

// patience is how long to wait before suspecting a hang. Only the full time-out confirms one.
func (c *caller[P]) patience(programs int) time.Duration {
	const least = 300 * time.Millisecond
	return min(least+c.startUp*time.Duration(10+programs/4), c.timeout*time.Duration(programs))
}

// differences returns those among programs, in order.
func (c *caller[P]) differences(ctx context.Context, programs []P) (found []difference[P], err error) {
	if len(programs) == 0 {
		return nil, nil
	}
	if other := slices.IndexFunc(programs, func(p P) bool { return p.Mode() != programs[0].Mode() }); other > 0 {
		return c.inTurn(ctx, programs[:other], programs[other:])
	}
	var parts []string
	if c.canJoin {
		end, err := c.session.Call(ctx, c.language.Join(programs), c.patience(len(programs)))
		if err != nil {
			return nil, err
		}
		parts = c.language.Split(end.Output)
		if len(parts) > len(programs) || len(parts) == len(programs) && (end.Abnormal != "" || end.Status != 0) {
			parts = nil // any of them may be to blame
		}
	}
	for i, part := range parts {
		p := programs[i]
		if spec.Normalize(part) != spec.Normalize(p.JoinedOutput()) {
			found = append(found, difference[P]{program: p, symptom: symptomOf(p.IsRefused(), c.language.IsRefusal(part), p.JoinedOutput(), part)})
		}
	}
	var more []difference[P]
	switch rest := programs[len(parts):]; {
	case len(programs) == 1 && len(rest) == 1:
		more, err = c.alone(ctx, rest[0], c.patience(1))
	case len(parts) == 0:
		more, err = c.inTurn(ctx, rest[:len(rest)/2], rest[len(rest)/2:])
	case len(rest) > 0: // the first of which ended the call
		more, err = c.inTurn(ctx, rest[:1], rest[1:])
	}
	return append(found, more...), err
}

func (c *caller[P]) inTurn(ctx context.Context, first, second []P) ([]difference[P], error) {
	found, err := c.differences(ctx, first)
	if err != nil {
		return nil, err
	}
	more, err := c.differences(ctx, second)
	return append(found, more...), err
}

// alone runs p as a page would, and returns its difference or none.
func (c *caller[P]) alone(ctx context.Context, p P, timeout time.Duration) ([]difference[P], error) {
	isCaught := false // by a plainer example
	for argv, expected := range p.Examples() {
		end, err := c.session.Call(ctx, argv, timeout)
		if err != nil {
			return nil, err
		}
		if end.Abnormal == "" && end.Status == 0 && spec.Normalize(end.Output) == spec.Normalize(expected) {
			isCaught = true
			continue
		}
		isRefusal := isCaught || end.Status != 0 || strings.Contains("\n"+end.Output, "\nERROR")
		symptom := symptomOf(p.IsRefused(), isRefusal, expected, end.Output)
		if end.Abnormal != "" {
			symptom = abnormalSymptom(end.Abnormal)
		}
		return []difference[P]{{p, symptom, &Example{argv, expected, end}}}, nil
	}
	return nil, nil
}
