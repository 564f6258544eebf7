// Package process runs commands under a time-out and an output limit, and
// leaves none of their processes behind.
//
// A [Watchdog] starts each command as a [Process] that leads a new session.
// [Supervise] collects its output, stops it if need be, and returns an [Ending].
//
// Signals must reach only processes that we started. A process id can be reused
// once the process is reaped, so a leader stays a zombie until its group has
// been killed. A process that has left the group is found through /proc, by its
// session or by a tag: an environment variable that all of them inherit.
package process

import (
	"os/exec"
	"syscall"
	"time"
)

// terminationGrace is the time between SIGTERM and SIGKILL. It is long enough
// for a container's client to stop its container.
const terminationGrace = 2 * time.Second

// A Process is a started command that leads its own session and process group.
// It must be reaped, and not used afterwards.
type Process struct {
	cmd      *exec.Cmd
	exited   chan struct{} // closed when the leader has exited, before it is reaped
	watchdog *Watchdog
}

func (p *Process) pid() int { return p.cmd.Process.Pid }

// Wait returns when the leader has exited. It does not reap it.
func (p *Process) Wait() { <-p.exited }

// Reap kills what is left of the process group, and returns how the leader ended.
func (p *Process) Reap() Ending {
	signalGroup(p.pid(), syscall.SIGKILL)
	<-p.exited
	p.watchdog.forget(p)
	_ = p.cmd.Wait() // ProcessState says more than the error
	return endingOf(p.cmd.ProcessState.Sys().(syscall.WaitStatus))
}

// terminate sends SIGTERM to the session and to the processes that have tag.
// It sends SIGKILL once isBusy is false and they are gone, or the grace is over.
func (p *Process) terminate(tag string, isBusy func() bool) {
	ours := family{session: p.pid(), tag: tag}
	signalGroup(p.pid(), syscall.SIGTERM)
	for _, pid := range ours.members() {
		if groupOf(pid) != p.pid() { // to many programs, a second SIGTERM means "now"
			ours.signal(pid, syscall.SIGTERM)
		}
	}
	waitWhile(terminationGrace, func() bool { return isBusy() || len(ours.members()) > 0 })
	signalGroup(p.pid(), syscall.SIGKILL)
	ours.kill()
}

// waitWhile polls until condition is false, and reports whether that happened in time.
func waitWhile(limit time.Duration, condition func() bool) bool {
	const firstPause, longestPause = time.Millisecond, 20 * time.Millisecond
	deadline := time.Now().Add(limit)
	for pause := firstPause; condition(); pause = min(2*pause, longestPause) {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(pause)
	}
	return true
}
