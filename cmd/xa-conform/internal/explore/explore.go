// Package explore is the engine of `xa-conform explore`. It compares an
// implementation with the reference on generated programs, and reduces the
// differences to a few small examples, each with the section of the specification
// that it breaks. This is differential testing with test-case shrinking.
//
// An [Explorer] works in rounds. In each round it
//
//  1. takes new programs from a [generate.Generator] (explore.go),
//  2. runs them on the implementation, many in one process, and gives each
//     difference a [Symptom] (call.go, symptom.go),
//  3. shrinks each difference, and confirms the result in a process of its own
//     (shrink.go), and
//  4. records the result as a [Finding], unless it repeats an earlier finding or a
//     known bug that the user has listed as [Accepted] (finding.go).
//
// [Causes] then groups the findings by their traits, which are the features and
// the kinds of operand that a shrunk program still needs (cause.go, traits.go).
// Traits also decide whether a finding matches an accepted bug. [Rules] finds the
// section of the specification that is closest to a finding (rules.go), and [Page]
// writes the result as Markdown (page.go).
package explore

import (
	"context"
	"errors"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/xa-conform/xa-conform/impl/generate"
	"github.com/xa-conform/xa-conform/runner"
)

// An Explorer compares one implementation with the reference. It is used once.
type Explorer struct {
	Generator *generate.Generator
	Rules     *Rules
	Session   *runner.Session // calls the implementation
	Timeout   time.Duration   // of a call that runs one program
	Count     int             // how many programs to try; 0 for no limit
	Until     time.Time       // when to stop; the zero Time for no deadline
	FailFast  bool            // stop at the first finding
	Accepted  []Accepted      // known bugs, which are not to be reported
	Progress  func(Summary)   // may be nil

	caller   caller
	findings []*Finding
	summary  Summary
}

// A Summary counts programs.
type Summary struct {
	Programs    int // those that were compared
	Differences int // those on which the implementation differed
	Accepted    int // differences whose cause is accepted
	Unconfirmed int // differences that did not recur when the program ran alone
	Unexamined  int // differences that were not yet shrunk when the run ended
	Skipped     int // programs that were not run, since they would probably hang
}

// The sizes of rounds, in programs. Every program of a round is run before any is
// shrunk, so the result does not depend on the number of jobs. The first two rounds
// are small, so that a slow implementation shows progress early. The size then doubles up to maxRound.
const (
	firstRound = 50
	maxRound   = 800
)

// maxJoined is the maximum number of programs that share a call.
const maxJoined = 100

// Explore runs until Count or Until is reached, or ctx ends. It returns the
// findings that are not accepted.
func (e *Explorer) Explore(ctx context.Context) ([]*Finding, Summary, error) {
	e.caller = caller{generator: e.Generator, session: e.Session, timeout: e.Timeout}
	err := e.runRounds(ctx)
	if ctx.Err() != nil {
		err = nil
	}
	return slices.DeleteFunc(e.findings, func(f *Finding) bool { return f.isAccepted }), e.summary, err
}

func (e *Explorer) runRounds(ctx context.Context) error {
	source := programSource{generator: e.Generator, seen: map[string]bool{}}
	programs, err := source.take(ctx, firstRound, e.Session.Jobs())
	if err != nil {
		return err
	}
	if err := e.caller.calibrate(ctx, programs); err != nil {
		return err
	}
	if err := e.addAccepted(ctx); err != nil {
		return err
	}
	for size := firstRound; ; size = min(2*size, maxRound) {
		if e.Count > 0 {
			programs = programs[:min(len(programs), e.remaining())]
		}
		if err := e.runRound(ctx, programs); err != nil {
			return err
		}
		if e.Count > 0 && e.remaining() == 0 || e.isPastDeadline() || e.mayStopEarly() {
			return nil
		}
		if programs, err = source.take(ctx, size, e.Session.Jobs()); err != nil {
			return err
		}
	}
}

// remaining returns how many of the Count programs are still to be tried.
func (e *Explorer) remaining() int { return e.Count - e.summary.Programs - e.summary.Skipped }

func (e *Explorer) isPastDeadline() bool { return !e.Until.IsZero() && time.Now().After(e.Until) }

// mayStopEarly reports whether the run may end with differences unexamined. That
// needs a finding to report: without one, the run would wrongly pass.
func (e *Explorer) mayStopEarly() bool {
	hasFinding := slices.ContainsFunc(e.findings, func(f *Finding) bool { return !f.isAccepted })
	return hasFinding && (e.FailFast || e.isPastDeadline())
}

// runRound compares programs in parallel batches, and then examines the differences.
// The first batch runs even after the deadline, so that a run always compares something.
func (e *Explorer) runRound(ctx context.Context, programs []*generate.Program) error {
	total := len(programs)
	programs = slices.DeleteFunc(programs, e.wouldHang)
	e.summary.Skipped += total - len(programs)

	batches := slices.Collect(slices.Chunk(sortedByMode(programs), maxJoined))
	results := make([][]difference, len(batches))
	err := inParallel(len(batches), e.Session.Jobs(), func(i int) (err error) {
		if i > 0 && e.isPastDeadline() {
			batches[i] = nil
		}
		results[i], err = e.caller.compare(ctx, batches[i])
		return err
	})
	if err != nil {
		return err
	}
	differences := slices.Concat(results...)
	e.summary.Programs += len(slices.Concat(batches...))
	e.summary.Differences += len(differences)
	return e.examine(ctx, differences)
}

// sortedByMode sorts programs by API version, so that those which can share a call are adjacent.
func sortedByMode(programs []*generate.Program) []*generate.Program {
	return slices.SortedStableFunc(slices.Values(programs), func(a, b *generate.Program) int { return a.Mode() - b.Mode() })
}

// A programSource gives the programs of a generator in order, without duplicates.
type programSource struct {
	generator *generate.Generator
	next      int // the number of the next program
	seen      map[string]bool
}

var errNoProgram = errors.New("too many features are excluded: cannot generate a new program")

// take generates count programs, and returns those that it has not returned before.
func (s *programSource) take(ctx context.Context, count, jobs int) (fresh []*generate.Program, err error) {
	programs := make([]*generate.Program, count)
	err = inParallel(count, jobs, func(i int) error {
		var ok bool
		if programs[i], ok = s.generator.Generate(s.next + i); !ok {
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
			s.seen[p.String()] = true
			fresh = append(fresh, p)
		}
	}
	if len(fresh) == 0 {
		return nil, errNoProgram
	}
	return fresh, nil
}

// inParallel calls work(0) to work(count-1), at most jobs at a time. After one
// returns an error, it starts no more.
func inParallel(count, jobs int, work func(i int) error) error {
	group, failed := errgroup.WithContext(context.Background())
	group.SetLimit(jobs)
	for i := 0; i < count && failed.Err() == nil; i++ {
		group.Go(func() error { return work(i) })
	}
	return group.Wait()
}
