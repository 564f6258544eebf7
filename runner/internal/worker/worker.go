// Package worker lets one long-lived process answer many calls of a program,
// which saves starting a process for each.
//
// For each call the worker is handed a directory, an environment and the pipe
// for its output. So it is supervised as a process of its own would be, and one
// that exits, panics or has to be killed takes no other call with it.
package worker

import (
	"encoding/json"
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
}

// A message is a Request in bytes, since its words need not be UTF-8.
type message struct {
	Argv, Env [][]byte
	Dir       []byte
}

func converted[To, From string | []byte](words []From) (result []To) {
	for _, word := range words {
		result = append(result, To(word))
	}
	return result
}

type reply struct {
	Status int
	Spent  bool // the call has left something behind, so the worker takes no other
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
	line     *os.File
	requests *json.Encoder
	replies  *json.Decoder
}

// Start begins a call whose processes have mark in their environment. Once the
// job has been supervised, release says whether its worker may take another.
func (p *Pool) Start(request Request, mark string, output *os.File) (job process.Job, release func(healthy bool), err error) {
	w, err := p.take()
	if err != nil {
		return job, nil, err
	}
	if err := sendFile(w.line, output); err != nil {
		w.end()
		return job, nil, err
	}
	reusable := false
	wait := func() (process.Exit, bool) {
		var r reply
		m := message{converted[[]byte](request.Argv), converted[[]byte](request.Env), []byte(request.Dir)}
		if w.requests.Encode(m) != nil || w.replies.Decode(&r) != nil {
			return w.end(), false
		}
		reusable = !r.Spent
		if r.Spent {
			w.end()
		}
		return process.Exit{Status: r.Status}, reusable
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
	return &worker{job, ours, json.NewEncoder(ours), json.NewDecoder(ours)}, nil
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
