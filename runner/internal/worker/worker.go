// Package worker lets one long-lived process answer many calls of a Go program,
// which saves starting a process for each.
//
// The harness keeps workers in a [Pool], and the program calls [Serve]. For each
// call a worker receives arguments, an environment, a directory and the standard
// files over a Unix socket, and replies with one byte: the exit status. If the
// call has left anything behind, the worker exits with that status instead.
// So a call that exits, panics or has to be killed affects no other call.
package worker

import (
	"os"
	"os/exec"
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

// A Request is one call.
type Request struct {
	Argv, Env []string
	Dir       string
	Files     [3]*os.File // standard input, output and error
}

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

// Start begins a call, which must then be supervised.
func (p *Pool) Start(request Request) (process.Job, error) {
	w, err := p.take()
	if err != nil {
		return process.Job{}, err
	}
	unsent, err := sendWithFiles(w.socket, request.encode(), request.Files)
	if err != nil {
		w.stop()
		return process.Job{}, err
	}
	reply := make(chan int, 1)
	go func() {
		if status, err := awaitReply(w.socket, unsent); err == nil {
			reply <- status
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
	if w := p.takeIdle(); w != nil {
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

func (p *Pool) takeIdle() *worker {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return nil
	}
	w := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return w
}

// stop closes the socket and lets the worker exit by itself, so that it writes its coverage data.
func (w *worker) stop() {
	w.socket.Close()
	w.Wait()
	w.Reap()
}

// Close stops the workers. None of them may be busy.
func (p *Pool) Close() {
	for w := p.takeIdle(); w != nil; w = p.takeIdle() {
		w.stop()
	}
}
