// Package worker lets one long-lived process answer many calls of a program,
// which saves starting a process for each.
//
// For each call the worker is handed a directory, an environment and the
// standard files. So it is supervised as a process of its own would be, and one
// that exits, panics or has to be killed takes no other call with it.
package worker

import (
	"os"
	"os/exec"
	"sync"

	"github.com/xa-conform/xa-conform/runner/internal/process"
)

const argument = "xa-conform:worker"

// A Request is one call.
type Request struct {
	Argv, Env []string
	Dir       string
	Files     [3]*os.File // standard input, output and error
}

// A Pool starts workers as they are needed.
type Pool struct {
	Program string   // which calls Serve
	Env     []string // that it starts with
	Guard   *process.Guard

	mu   sync.Mutex
	idle []*worker
}

type worker struct {
	process.Job
	line *os.File
}

// Start begins a call whose processes have mark in their environment. Once the
// job has been supervised, release says whether its worker may take another.
func (p *Pool) Start(request Request, mark string) (job process.Job, release func(healthy bool), err error) {
	w, err := p.take()
	if err != nil {
		return job, nil, err
	}
	unsent, err := sendWithFiles(w.line, request.encode(), request.Files)
	if err != nil {
		w.end()
		return job, nil, err
	}
	reusable := false
	wait := func() (process.Exit, bool) {
		r, err := finishExchange(w.line, unsent)
		if err != nil {
			return w.end(), false
		}
		reusable = !r.Spent
		if r.Spent {
			w.end()
		}
		return process.Exit{Status: int(r.Status)}, reusable
	}
	release = func(healthy bool) {
		switch {
		case reusable && healthy:
			p.mu.Lock()
			defer p.mu.Unlock()
			p.idle = append(p.idle, w)
		case reusable:
			w.end()
		}
	}
	return process.Job{Tree: process.Tree{Leader: w.Leader, Mark: mark}, Wait: wait}, release, nil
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
	cmd := &exec.Cmd{Path: p.Program, Args: []string{p.Program, argument}, Env: p.Env, ExtraFiles: []*os.File{theirs}}
	job, err := p.Guard.Start(cmd, "")
	if err != nil {
		ours.Close()
		return nil, err
	}
	return &worker{job, ours}, nil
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

// end hangs up, on which a worker exits.
func (w *worker) end() process.Exit {
	w.line.Close()
	exit, _ := w.Wait()
	return exit
}

// Close ends the workers, of which none may be busy.
func (p *Pool) Close() {
	for w := p.takeIdle(); w != nil; w = p.takeIdle() {
		w.end()
	}
}
