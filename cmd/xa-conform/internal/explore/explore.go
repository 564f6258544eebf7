// Package explore compares an implementation with the reference on generated
// programs, and reduces the differences to one small example for each cause.
// It knows nothing of the language.
package explore

import (
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/xa-conform/xa-conform/runner"
)

// A Program is something to run, with what the reference makes of it.
type Program interface {
	String() string // which tells it from the others
	Mode() int      // the same for programs that can share a call
	Features() []string
	IsRefused() bool
	JoinedOutput() string
	Examples() iter.Seq2[[]string, string] // command lines that run it alone, with their output
}

// A Language makes programs, and runs several in one call.
type Language[P Program] interface {
	Generate(n int) (P, bool)
	Smaller(P) iter.Seq[P]
	Parts(P) iter.Seq2[P, P] // each part of it, and the whole as it would be without that part's doing
	Join([]P) (argv []string)
	Split(output string) []string
	IsRefusal(part string) bool
}

// An Explorer makes one exploration.
type Explorer[P Program] struct {
	Language Language[P]
	Session  *runner.Session
	Timeout  time.Duration // of a call that runs one program
	Count    int           // of programs; 0 for no limit
	Until    time.Time     // when to stop; the zero Time for never
	FailFast bool
	Accepted []P           // differences whose causes are not to be reported
	Progress func(Summary) // may be nil

	caller   caller[P]
	findings []*Finding[P]
	summary  Summary
}

// A Summary counts programs.
type Summary struct {
	Programs    int // that were compared
	Differences int
	Accepted    int // differences whose cause is accepted
	Unconfirmed int // differences that showed only among other programs
	Unexamined  int // differences that were left at the end
	Avoided     int // programs that were not run, since they would probably hang
}

// A round is made whole before any of it is judged, so that nothing depends on
// the number of jobs. The first ones are short, for a slow program's sake.
const (
	firstRound = 50
	maxRound   = 800
)

// Explore returns what it has found when Count or Until is reached, or ctx ends.
func (e *Explorer[P]) Explore(ctx context.Context) ([]*Finding[P], Summary, error) {
	e.caller = caller[P]{language: e.Language, session: e.Session, timeout: e.Timeout}
	err := e.explore(ctx)
	if ctx.Err() != nil {
		err = nil
	}
	return slices.DeleteFunc(e.findings, func(f *Finding[P]) bool { return f.isAccepted }), e.summary, err
}

func (e *Explorer[P]) explore(ctx context.Context) error {
	source := source[P]{language: e.Language, seen: map[string]bool{}}
	first, err := source.take(ctx, firstRound, e.Session.Jobs())
	if err != nil {
		return err
	}
	if err := e.caller.prepare(ctx, first); err != nil {
		return err
	}
	if err := e.accept(ctx); err != nil {
		return err
	}
	for programs, size := first, firstRound; ; size = min(2*size, maxRound) {
		if e.Count > 0 {
			programs = programs[:min(len(programs), e.Count-e.summary.Programs-e.summary.Avoided)]
		}
		if err := e.round(ctx, programs); err != nil {
			return err
		}
		if e.isDone() {
			return nil
		}
		if programs, err = source.take(ctx, size, e.Session.Jobs()); err != nil {
			return err
		}
	}
}

func (e *Explorer[P]) isDone() bool {
	return e.Count > 0 && e.summary.Programs+e.summary.Avoided == e.Count || e.isLate() || e.hasEnough()
}

func (e *Explorer[P]) isLate() bool { return !e.Until.IsZero() && time.Now().After(e.Until) }

// hasEnough reports whether differences may be left unexamined. They never are
// before there is a finding, or the run would pass.
func (e *Explorer[P]) hasEnough() bool {
	return (e.FailFast || e.isLate()) && slices.ContainsFunc(e.findings, func(f *Finding[P]) bool { return !f.isAccepted })
}

func (e *Explorer[P]) round(ctx context.Context, programs []P) error {
	const maxJoined = 200
	all := len(programs)
	programs = slices.DeleteFunc(programs, e.wouldHang)
	e.summary.Avoided += all - len(programs)

	calls := slices.Collect(slices.Chunk(byMode(programs), maxJoined))
	results := make([][]difference[P], len(calls))
	err := inParallel(len(calls), e.Session.Jobs(), func(i int) (err error) {
		if i > 0 && e.isLate() {
			calls[i] = nil
		}
		results[i], err = e.caller.differences(ctx, calls[i])
		return err
	})
	if err != nil {
		return err
	}
	differences := slices.Concat(results...)
	e.summary.Programs += len(slices.Concat(calls...))
	e.summary.Differences += len(differences)
	return e.examine(ctx, differences)
}

func (e *Explorer[P]) tellProgress() {
	if e.Progress != nil {
		e.Progress(e.summary)
	}
}

func byMode[P Program](programs []P) []P {
	return slices.SortedStableFunc(slices.Values(programs), func(a, b P) int { return a.Mode() - b.Mode() })
}

// A source gives each of a language's programs once.
type source[P Program] struct {
	language Language[P]
	next     int
	seen     map[string]bool
}

var errNoProgram = errors.New("too much is left out: no new program can be made from the rest")

func (s *source[P]) take(ctx context.Context, count, jobs int) (fresh []P, err error) {
	programs := make([]P, count)
	err = inParallel(count, jobs, func(i int) error {
		var ok bool
		if programs[i], ok = s.language.Generate(s.next + i); !ok {
			return errNoProgram
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	s.next += count
	for _, p := range programs {
		if !s.seen[p.String()] {
			s.seen[p.String()], fresh = true, append(fresh, p)
		}
	}
	if len(fresh) == 0 {
		return nil, errNoProgram
	}
	return fresh, nil
}

// inParallel does work for each number below count, until one fails.
func inParallel(count, jobs int, work func(i int) error) error {
	group, failed := errgroup.WithContext(context.Background())
	group.SetLimit(jobs)
	for i := 0; i < count && failed.Err() == nil; i++ {
		group.Go(func() error { return work(i) })
	}
	return group.Wait()
}
