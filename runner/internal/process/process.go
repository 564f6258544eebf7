// Package process runs commands with a timeout and an output limit, and makes
// sure that none of their processes remain afterwards.
//
// A [Watchdog] starts each command as a [Process], the leader of a new Unix session
// and process group. [Supervise] collects its output and stops it if necessary.
//
// Signals must reach only processes that we started. A process id can be reused after
// the process is reaped, so the leader is not reaped until its group has been killed.
// A process that has left the group is found through /proc, by its session id or by
// its tag. The tag is an environment variable that the command's processes inherit.
package process

import (
	"os/exec"
	"syscall"
	"time"
)

// terminationGrace is the time between SIGTERM and SIGKILL. It is long enough
// for a command such as `docker run` to stop its container.
const terminationGrace = 2 * time.Second

// A Process is a started command that leads its own session and process group.
// The caller must call Reap, and must not use the Process after that.
type Process struct {
	cmd      *exec.Cmd
	exited   chan struct{} // closed when the leader has exited, before it is reaped
	watchdog *Watchdog
}

func (p *Process) pid() int { return p.cmd.Process.Pid }

// Wait blocks until the leader has exited. It does not reap the leader.
func (p *Process) Wait() { <-p.exited }

// Reap kills what is left of the process group, and returns how the leader ended.
func (p *Process) Reap() Ending {
	signalGroup(p.pid(), syscall.SIGKILL)
	<-p.exited
	p.watchdog.forget(p)
	_ = p.cmd.Wait() // ProcessState says more than the error
	return endingOf(p.cmd.ProcessState.Sys().(syscall.WaitStatus))
}

// terminate sends SIGTERM to the session's processes and to those that have tag. It waits
// up to terminationGrace until they are gone and isBusy is false. Then it sends SIGKILL.
func (p *Process) terminate(tag string, isBusy func() bool) {
	targets := descendants{session: p.pid(), tag: tag}
	signalGroup(p.pid(), syscall.SIGTERM)
	for _, pid := range targets.members() {
		if groupOf(pid) != p.pid() { // the group already got SIGTERM, and many programs skip their cleanup after a second one
			targets.signal(pid, syscall.SIGTERM)
		}
	}
	waitWhile(terminationGrace, func() bool { return isBusy() || len(targets.members()) > 0 })
	signalGroup(p.pid(), syscall.SIGKILL)
	targets.kill()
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
