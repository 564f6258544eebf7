// Package scheduler lets the coroutines of one run take turns, bounds their
// recursion, and ends them all when the run is cancelled or fails.
//
// scheduler.go passes the turn between waiters: coroutines that sleep, wait or
// do I/O. Promises, mutexes and pipes are built on that. stack.go counts the
// depth of recursion, and meter.go the steps of a run.
//
// Spec: coroutine.md#coroutines
package scheduler

import (
	"container/heap"
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// Output is the buffer that must not hold text back while the program waits.
// It halts the run by itself when it fails.
type Output interface {
	Flush() error
	FlushWhenDue() error
}

// A Scheduler has no locks. Each coroutine is a goroutine, and exactly one of
// them is awake: it wakes its successor and then waits on its own channel. A
// coroutine gets its goroutine only at its first turn.
type Scheduler struct {
	Context context.Context
	output  Output
	meter

	stack       stack // of the coroutine that is awake
	maxDepth    int
	interrupted atomic.Bool // the run was cancelled, buffered output is due, or the run is metered

	ready    []*waiter
	sleepers sleeperHeap
	awaiting map[*waiter]struct{} // parked until another coroutine acts
	blocked  map[*waiter]struct{} // parked until I/O completes
	done     chan *waiter         // blocked waiters whose I/O has completed
	promised map[*value.Promise]*condition
	tickets  int

	coroutines int     // launched and not finished
	producers  int     // of Pipes, started and not finished
	joiner     *waiter // the main program, waiting for the coroutines
	halted     *value.Fatal
	stopped    chan struct{} // closed when the run is over
	cleanups   []func()
}

// New returns a scheduler that allows at least DefaultMaxDepth.
func New(ctx context.Context, output Output, maxDepth int) *Scheduler {
	return &Scheduler{
		Context: ctx, output: output,
		stack: stack{limit: segmentDepth()}, maxDepth: max(maxDepth, DefaultMaxDepth),
		awaiting: map[*waiter]struct{}{}, blocked: map[*waiter]struct{}{},
		promised: map[*value.Promise]*condition{},
		done:     make(chan *waiter), stopped: make(chan struct{}),
	}
}

// A waiter is a goroutine that waits once for its turn, or a coroutine that has yet to start.
type waiter struct {
	wake   chan struct{}
	ticket int // the order of parking, which breaks ties
	until  time.Time
	isMain bool

	// Only a coroutine that has yet to start has these.
	body       func()
	depth      int
	isProducer bool
}

var errDeadlock = errors.New("deadlock: nothing can complete what this waits for")

func (s *Scheduler) newWaiter() *waiter {
	s.tickets++
	return &waiter{wake: make(chan struct{}, 1), ticket: s.tickets, isMain: s.Current() == mainProgram}
}

// park passes the turn on, and returns when w, which is queued somewhere, gets it.
func (s *Scheduler) park(w *waiter) error {
	if s.halted != nil {
		_ = s.Halt(nil) // readies w
	}
	own := s.stack
	s.passTurn(s.nextTurn())
	<-w.wake
	s.stack = own
	if s.halted != nil {
		return s.halted
	}
	return nil
}

// nextTurn waits until something is ready.
func (s *Scheduler) nextTurn() *waiter {
	for s.collectDue(); len(s.ready) == 0; s.collectDue() {
		s.idle()
	}
	next := s.ready[0]
	s.ready = s.ready[1:]
	return next
}

func (s *Scheduler) passTurn(next *waiter) {
	if next.body == nil {
		next.wake <- struct{}{}
	} else {
		go s.runCoroutines(next)
	}
}

// collectDue readies the sleepers whose time has come and the finished I/O.
func (s *Scheduler) collectDue() {
	if s.interrupted.Load() { // not Poll: how often this runs depends on the clock, so it is no step
		_ = s.handleInterrupt() // a failure halts the run, which park reports
	}
	for len(s.sleepers) > 0 && !time.Now().Before(s.sleepers[0].until) {
		s.ready = append(s.ready, heap.Pop(&s.sleepers).(*waiter))
	}
	select {
	case w := <-s.done:
		s.resume(s.blocked, w)
	default:
	}
}

// idle waits for something to happen when no coroutine can run.
func (s *Scheduler) idle() {
	if s.output.Flush() != nil {
		return
	}
	var alarm <-chan time.Time
	if len(s.sleepers) > 0 {
		alarm = time.After(time.Until(s.sleepers[0].until))
	} else if len(s.blocked) == 0 {
		s.Unspecified()
		_ = s.Halt(errDeadlock)
		return
	}
	select {
	case <-alarm:
	case w := <-s.done:
		s.resume(s.blocked, w)
	case <-s.Context.Done():
		_ = s.Halt(context.Cause(s.Context))
	}
}

// resume readies w if it is still parked in the given set.
func (s *Scheduler) resume(parked map[*waiter]struct{}, w *waiter) {
	if _, ok := parked[w]; ok {
		delete(parked, w)
		s.ready = append(s.ready, w)
	}
}

// Halt ends the program: it readies every parked coroutine, to unwind with the
// returned error. The first cause is the one that counts.
func (s *Scheduler) Halt(cause error) error {
	if s.halted == nil {
		s.halted = &value.Fatal{Cause: cause}
	}
	parked := s.sleepers
	for _, set := range []map[*waiter]struct{}{s.awaiting, s.blocked} {
		for w := range set {
			parked = append(parked, w)
		}
		clear(set)
	}
	slices.SortFunc(parked, func(a, b *waiter) int { return a.ticket - b.ticket })
	s.ready, s.sleepers = append(s.ready, parked...), nil
	return s.halted
}

// Sleep lets the other coroutines run for d, or for one turn each if d is 0.
func (s *Scheduler) Sleep(d time.Duration) error {
	w := s.newWaiter()
	if d <= 0 {
		s.ready = append(s.ready, w)
	} else {
		w.until = time.Now().Add(d)
		heap.Push(&s.sleepers, w)
	}
	return s.park(w)
}

// Block runs io on a goroutine of its own while the other coroutines take their
// turns. io must not touch the runtime, and if Block fails io may still be running.
func (s *Scheduler) Block(io func()) error {
	if err := s.output.Flush(); err != nil {
		return err
	}
	s.NoteOtherCoroutines()
	if s.coroutines == 0 && s.producers == 0 && s.Context.Done() == nil {
		io() // nothing else could happen meanwhile
		return nil
	}
	w := s.newWaiter()
	s.blocked[w] = struct{}{}
	go func() {
		io()
		select {
		case s.done <- w:
		case <-s.stopped:
		}
	}()
	return s.park(w)
}

type sleeperHeap []*waiter

func (h sleeperHeap) Len() int      { return len(h) }
func (h sleeperHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *sleeperHeap) Push(w any)   { *h = append(*h, w.(*waiter)) }

func (h sleeperHeap) Less(i, j int) bool {
	return h[i].until.Before(h[j].until) || h[i].until.Equal(h[j].until) && h[i].ticket < h[j].ticket
}

func (h *sleeperHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
