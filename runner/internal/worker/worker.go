// Package worker lets one long-lived process answer many calls of a Go program,
// which saves starting a process for each.
//
// The harness keeps workers in a [Pool], and the program calls [Serve]. For each
// call a worker receives arguments, an environment, a directory and its output
// pipe over a Unix socket, and replies with one byte: the exit status. If the
// call has left anything behind, the worker exits with that status instead.
// So a call that exits, panics or has to be killed affects no other call.
package worker

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"

	"github.com/xa-conform/xa-conform/runner/internal/process"
)

const (
	// serveArgument makes Serve answer calls from the socket.
	serveArgument = "xa-conform:worker"
	// OnceArgument makes Serve answer the one call on its command line, as a relay
	// needs. The directory of the call follows it, and then the call's arguments.
	OnceArgument = "xa-conform:call"
)

// requestFormat holds a call's arguments, its environment and its directory. NULs separate the items of a list.
const requestFormat = "%q %q %q\n"

// A Pool starts workers as they are needed.
type Pool struct {
	Program  string   // a program that calls Serve
	Env      []string // the environment in which it starts
	Watchdog *process.Watchdog

	mu   sync.Mutex
	idle []*worker
}

type worker struct {
	*process.Process
	socket *os.File
}

// Start begins a call, which must then be supervised. Its arguments must have no NUL.
func (p *Pool) Start(argv, env []string, dir string, output *os.File) (process.Job, error) {
	w, err := p.take()
	if err != nil {
		return process.Job{}, err
	}
	if err := sendFile(w.socket, output); err != nil {
		w.stop()
		return process.Job{}, err
	}
	reply := make(chan int, 1)
	go func() { // a long request may block, which the call's time-out must cover
		fmt.Fprintf(w.socket, requestFormat, strings.Join(argv, "\x00"), strings.Join(env, "\x00"), dir)
		var status [1]byte
		if _, err := w.socket.Read(status[:]); err == nil {
			reply <- int(status[0])
		} else {
			w.socket.Close() // the worker has exited, and Supervise reaps it
		}
	}()
	reuse := func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.idle = append(p.idle, w)
	}
	return process.Job{Process: w.Process, Reply: reply, Reuse: reuse}, nil
}

func (p *Pool) take() (*worker, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		w := p.idle[last]
		p.idle = p.idle[:last]
		return w, nil
	}
	ours, theirs, err := socketPair()
	if err != nil {
		return nil, err
	}
	defer theirs.Close()
	started, err := p.Watchdog.Start(&exec.Cmd{Path: p.Program, Args: []string{p.Program, serveArgument}, Env: p.Env, ExtraFiles: []*os.File{theirs}})
	if err != nil {
		ours.Close()
		return nil, err
	}
	return &worker{started, ours}, nil
}

// stop closes the socket and lets the worker exit by itself, so that it writes its coverage data.
func (w *worker) stop() {
	w.socket.Close()
	w.Wait()
	w.Reap()
}

// Close stops the workers. None of them may be busy.
func (p *Pool) Close() {
	for _, w := range p.idle {
		w.stop()
	}
	p.idle = nil
}
