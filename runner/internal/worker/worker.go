// Package worker lets one long-lived process handle many calls of a Go program,
// which saves starting a process for each.
//
// The harness keeps workers in a [Pool], and the program calls [Serve]. For each call,
// a worker receives the arguments, environment, directory and output pipe over a Unix
// socket. It replies with one byte: the exit status. If the call left processes or
// goroutines running, the worker exits with that status instead. A worker that exits,
// panics or is killed is replaced, so no other call is affected.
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
	// serveArgument makes Serve handle calls from the socket.
	serveArgument = "xa-conform:worker"
	// OnceArgument makes Serve handle only one call, for a relay. The command line is:
	// PROGRAM OnceArgument DIRECTORY ARGUMENT...
	OnceArgument = "xa-conform:call"
)

// requestFormat encodes a call's arguments, environment and directory. The first two are NUL-separated lists.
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

// Start begins a call. The caller must give the Job to process.Supervise. argv must not contain a NUL.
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
	go func() { // writing a long request may block, and the timeout must apply to that too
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
	harnessEnd, workerEnd, err := socketPair()
	if err != nil {
		return nil, err
	}
	defer workerEnd.Close()
	cmd := &exec.Cmd{Path: p.Program, Args: []string{p.Program, serveArgument}, Env: p.Env, ExtraFiles: []*os.File{workerEnd}}
	started, err := p.Watchdog.Start(cmd)
	if err != nil {
		harnessEnd.Close()
		return nil, err
	}
	return &worker{started, harnessEnd}, nil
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
