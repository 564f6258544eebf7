package value

import (
	"container/heap"
	"context"
	"errors"
	"slices"
	"time"
)

// scheduler lets coroutines take turns. Each is a goroutine, and exactly one of
// them is awake: it wakes its successor and then waits on its own channel.
type scheduler struct {
	ready    []*waiter
	sleepers sleeperHeap
	awaiting map[*waiter]struct{} // parked until another coroutine acts
	blocked  map[*waiter]struct{} // parked until I/O completes
	done     chan *waiter         // blocked waiters whose I/O has completed
	tickets  int

	coroutines int     // launched and not finished
	joiner     *waiter // the main program, waiting for the coroutines
	halted     *Fatal
	stopped    chan struct{} // closed when the run is over
	cleanups   []func()
}

// A waiter is one parking of a goroutine.
type waiter struct {
	wake   chan struct{}
	ticket int // the order of parking, which breaks ties
	until  time.Time
	main   bool
}

var errDeadlock = errors.New("deadlock: nothing can complete what this waits for")

func (rt *Runtime) newWaiter() *waiter {
	if rt.done == nil {
		rt.awaiting, rt.blocked = map[*waiter]struct{}{}, map[*waiter]struct{}{}
		rt.done, rt.stopped = make(chan *waiter), make(chan struct{})
	}
	rt.tickets++
	return &waiter{wake: make(chan struct{}, 1), ticket: rt.tickets}
}

// park passes the turn on, and returns when w, which is queued somewhere, gets it.
func (rt *Runtime) park(w *waiter) error {
	if rt.halted != nil {
		_ = rt.Halt(nil) // readies w
	}
	own := rt.stack
	rt.passTurn()
	<-w.wake
	rt.stack = own
	if rt.halted != nil {
		return rt.halted
	}
	return nil
}

func (rt *Runtime) passTurn() {
	for rt.collectDue(); len(rt.ready) == 0; rt.collectDue() {
		rt.idle()
	}
	next := rt.ready[0]
	rt.ready = rt.ready[1:]
	next.wake <- struct{}{}
}

// collectDue readies the sleepers whose time has come and the finished I/O.
func (rt *Runtime) collectDue() {
	if rt.interrupted.Load() {
		_ = rt.attend() // a failure halts the run, which park reports
	}
	for len(rt.sleepers) > 0 && !time.Now().Before(rt.sleepers[0].until) {
		rt.ready = append(rt.ready, heap.Pop(&rt.sleepers).(*waiter))
	}
	select {
	case w := <-rt.done:
		rt.resume(rt.blocked, w)
	default:
	}
}

// idle waits for something to happen when no coroutine can run.
func (rt *Runtime) idle() {
	if rt.Flush() != nil {
		return
	}
	var alarm <-chan time.Time
	if len(rt.sleepers) > 0 {
		alarm = time.After(time.Until(rt.sleepers[0].until))
	} else if len(rt.blocked) == 0 {
		_ = rt.Halt(errDeadlock)
		return
	}
	select {
	case <-alarm:
	case w := <-rt.done:
		rt.resume(rt.blocked, w)
	case <-rt.Context.Done():
		_ = rt.Halt(context.Cause(rt.Context))
	}
}

// resume readies w if it is still parked in the given set.
func (rt *Runtime) resume(parked map[*waiter]struct{}, w *waiter) {
	if _, ok := parked[w]; ok {
		delete(parked, w)
		rt.ready = append(rt.ready, w)
	}
}

// Halt ends the program: it readies every parked coroutine, to unwind with the
// returned error. The first cause is the one that counts.
func (rt *Runtime) Halt(cause error) error {
	if rt.halted == nil {
		rt.halted = &Fatal{Cause: cause}
	}
	parked := rt.sleepers
	for _, set := range []map[*waiter]struct{}{rt.awaiting, rt.blocked} {
		for w := range set {
			parked = append(parked, w)
		}
		clear(set)
	}
	slices.SortFunc(parked, func(a, b *waiter) int { return a.ticket - b.ticket })
	rt.ready, rt.sleepers = append(rt.ready, parked...), nil
	return rt.halted
}

// Sleep lets the other coroutines run for d, or for one turn each if d is 0.
func (rt *Runtime) Sleep(d time.Duration) error {
	w := rt.newWaiter()
	if d <= 0 {
		rt.ready = append(rt.ready, w)
	} else {
		w.until = time.Now().Add(d)
		heap.Push(&rt.sleepers, w)
	}
	return rt.park(w)
}

// Block runs io on a goroutine of its own while the other coroutines take their
// turns. io must not touch the runtime, and if Block fails io may still be running.
func (rt *Runtime) Block(io func()) error {
	if err := rt.Flush(); err != nil {
		return err
	}
	if rt.coroutines == 0 && rt.Context.Done() == nil {
		io() // nothing else could happen meanwhile
		return nil
	}
	w := rt.newWaiter()
	rt.blocked[w] = struct{}{}
	go func() {
		io()
		select {
		case rt.done <- w:
		case <-rt.stopped:
		}
	}()
	return rt.park(w)
}

// Launch queues body as a new coroutine.
func (rt *Runtime) Launch(body func()) error {
	if rt.coroutines >= MaxCoroutines {
		return Errorf("more than %d coroutines are unfinished", MaxCoroutines)
	}
	w := rt.newWaiter()
	rt.ready = append(rt.ready, w)
	rt.coroutines++
	go func() {
		<-w.wake
		if rt.stack = (stack{limit: segmentDepth, owner: w.ticket}); rt.halted == nil {
			body()
		}
		if rt.coroutines--; rt.coroutines == 0 && rt.joiner != nil {
			rt.ready = append(rt.ready, rt.joiner)
		}
		rt.passTurn()
	}()
	return nil
}

// AtExit registers a function that frees a resource when the run is over.
func (rt *Runtime) AtExit(cleanup func()) { rt.cleanups = append(rt.cleanups, cleanup) }

// Main runs the main program and then the coroutines that it left behind. It
// returns the fatal error that ended the run, if one did.
func (rt *Runtime) Main(program func()) error {
	defer context.AfterFunc(rt.Context, func() { rt.interrupted.Store(true) })()
	if rt.attend() == nil {
		program()
	}
	if rt.coroutines > 0 {
		rt.joiner = rt.newWaiter()
		_ = rt.park(rt.joiner)
	}
	for _, cleanup := range rt.cleanups {
		cleanup()
	}
	_ = rt.Flush()
	if rt.stopped != nil {
		close(rt.stopped)
	}
	if rt.halted != nil {
		return rt.halted
	}
	return nil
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
