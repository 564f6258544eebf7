// Package process runs commands under a time-out and a cap on their output, and
// leaves none of their processes behind.
package process

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"
	"time"
)

const (
	// maxOutput is the most that one example may print.
	maxOutput     = 16 << 20
	tooMuchOutput = "printed more than the limit of 16 MiB"
	// strayGrace is how long the output may stay open after the process group is dead.
	strayGrace = 100 * time.Millisecond
	// lingerGrace is how long a job's background work has to end by itself.
	lingerGrace = 500 * time.Millisecond
)

// An Exit is how a process ended.
type Exit struct {
	Status int            // 128 + Signal, as in a shell, if there is one
	Signal syscall.Signal // that killed it, or 0
}

// ExitOf returns how a process that has been waited for ended.
func ExitOf(state *os.ProcessState) Exit { return ExitOfStatus(state.Sys().(syscall.WaitStatus)) }

// ExitOfStatus is ExitOf for what the system's wait returns.
func ExitOfStatus(status syscall.WaitStatus) Exit {
	if status.Signaled() {
		return Exit{Status: 128 + int(status.Signal()), Signal: status.Signal()}
	}
	return Exit{Status: status.ExitStatus()}
}

// Death returns the signal that killed the process or, by the status 128 + n
// that a launcher gives for it, the process's child. It is 0 for none.
func (e Exit) Death() syscall.Signal {
	if signal := syscall.Signal(e.Status - 128); e.Signal == 0 && isLethal(signal) {
		return signal
	}
	return e.Signal
}

// A Job is work that has been started in a session of its own.
type Job struct {
	Tree
	// Wait returns when the work is over.
	Wait func() (exit Exit, treeIsReused bool)
}

// Limits says when a job is stopped.
type Limits struct {
	Timeout time.Duration
	// Lap, if not empty, is text in the output at which the time starts again.
	Lap string
	// Lingering, if not nil, reports whether background work is still worth a short wait.
	Lingering func() bool
	// Dismiss, if not nil, returns the processes that were started on the job's
	// behalf, which end with it, and sees that no more are.
	Dismiss func() []Tree
}

func (l Limits) helpers() []Tree {
	if l.Dismiss == nil {
		return nil
	}
	return l.Dismiss()
}

// An Ending is what a job printed, and how it ended.
type Ending struct {
	Exit
	Output  string
	Stopped string // why it was stopped, if it was
}

// Supervise starts a job with both its outputs on one pipe, which keeps their order.
func Supervise(ctx context.Context, limits Limits, start func(output *os.File) (Job, error)) (Ending, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return Ending{}, err
	}
	defer r.Close()
	job, err := start(w)
	w.Close()
	if err != nil {
		return Ending{}, err
	}

	var end Ending
	var stopping sync.Once
	stop := func(why string) {
		stopping.Do(func() {
			end.Stopped = why
			terminate(append([]Tree{job.Tree}, limits.helpers()...))
		})
	}
	timer := time.AfterFunc(limits.Timeout, func() { stop(fmt.Sprintf("timed out after %v", limits.Timeout)) })
	defer timer.Stop()
	forget := context.AfterFunc(ctx, func() { stop("interrupted") })
	defer forget()
	output := &capture{lap: []byte(limits.Lap), onLap: func() { timer.Reset(limits.Timeout) }}
	drained := make(chan struct{})
	go func() {
		defer close(drained)
		if output.readFrom(r) {
			return
		}
		go io.Copy(io.Discard, r) // a process that is blocked on the pipe could not tidy up
		stop(tooMuchOutput)
	}()

	exit, treeIsReused := job.Wait()
	stopping.Do(func() {}) // waits for a stop that is under way, and forbids a later one
	if !treeIsReused {
		if limits.Lingering != nil && !endsWithin(limits.Lingering, lingerGrace) {
			job.Terminate()
		}
		job.Kill()
	}
	for _, helper := range limits.helpers() {
		helper.Kill()
	}
	if !closedWithin(drained, strayGrace) {
		// Something outside the group holds the pipe, or this machine is very busy.
		if !treeIsReused {
			job.KillStrays()
		}
		if !closedWithin(drained, 20*strayGrace) {
			r.Close()
			<-drained
		}
	}
	if len(output.text) > maxOutput && end.Stopped == "" {
		end.Stopped = tooMuchOutput
	}
	end.Exit, end.Output = exit, string(output.text)
	return end, nil
}

// A capture collects output.
type capture struct {
	text  []byte
	lap   []byte
	onLap func()
}

// readFrom reports whether r ended within the cap.
func (c *capture) readFrom(r io.Reader) bool {
	chunk := make([]byte, 4<<10)
	for len(c.text) <= maxOutput {
		n, err := r.Read(chunk)
		unseen := max(0, len(c.text)-len(c.lap)+1)
		c.text = append(c.text, chunk[:n]...)
		if len(c.lap) > 0 && bytes.Contains(c.text[unseen:], c.lap) {
			c.onLap()
		}
		if err != nil {
			return true
		}
	}
	return false
}

func closedWithin(c <-chan struct{}, d time.Duration) bool {
	select {
	case <-c:
		return true
	case <-time.After(d):
		return false
	}
}

func endsWithin(lasts func() bool, d time.Duration) bool {
	deadline := time.Now().Add(d)
	for lasts() {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(10 * time.Millisecond)
	}
	return true
}
