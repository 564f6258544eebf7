package workspace

import (
	"bufio"
	"errors"
	"os"
	"slices"
	"sync"
	"syscall"

	"github.com/xa-conform/xa-conform/runner/internal/errand"
	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// A servant runs the errands of one shell, each as a plain call is run.
type servant struct {
	room              *Room
	requests, answers *os.File
	shellEnds         []*os.File // of those pipes
	serving           sync.WaitGroup
	calls             []relay.Call

	mu        sync.Mutex
	trees     []process.Tree // of the call under way, and of those that left a process
	dismissed bool
}

// newServant returns a servant, which must be finished.
func newServant(r *Room) (*servant, error) {
	requests, asking, requestsErr := os.Pipe()
	listening, answers, answersErr := os.Pipe()
	s := &servant{room: r, requests: requests, answers: answers, shellEnds: []*os.File{asking, listening}}
	if err := errors.Join(requestsErr, answersErr); err != nil {
		s.finish()
		return nil, err
	}
	s.serving.Go(s.serve)
	return s, nil
}

func (s *servant) serve() {
	defer s.answers.Close() // or a shell might wait for ever
	requests := bufio.NewReader(s.requests)
	for {
		request, err := errand.Read(requests)
		if err != nil {
			return
		}
		job, release, started := s.start(request)
		if !started {
			errand.Decline(s.answers) // the relay meets the same trouble, and words it
			continue
		}
		call := relay.Call{Name: request.Argv[0], Fate: relay.Ended, Exit: s.await(job, release)}
		if call.Death() == syscall.SIGPIPE {
			call.Fate = relay.Signalled
		}
		s.calls = append(s.calls, call)
		errand.Answer(s.answers, call.Status)
	}
}

func (s *servant) start(request errand.Request) (job process.Job, release func(healthy bool), started bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.dismissed || !s.room.workspace.isPresent(request.Argv[0]) {
		return job, nil, false
	}
	files, ok := request.Open()
	if !ok {
		return job, nil, false
	}
	defer files.Close()
	job, release, err := s.room.start(request.Argv, files)
	if err != nil {
		return job, nil, false
	}
	s.trees = append(s.trees, process.Tree{Leader: job.Leader}) // the shell's own tree has the mark
	return job, release, true
}

// await lets what a call leaves running live as long as the example, as a shell would.
func (s *servant) await(job process.Job, release func(healthy bool)) process.Exit {
	exit, treeIsReused := job.Wait()
	s.mu.Lock()
	healthy := !s.dismissed
	if treeIsReused || !job.HasGroup() {
		s.trees = s.trees[:len(s.trees)-1]
	}
	s.mu.Unlock()
	release(healthy)
	return exit
}

// dismiss forbids further calls, and returns the processes that may be running.
func (s *servant) dismiss() []process.Tree {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.dismissed = true
	return slices.Clone(s.trees)
}

// finish returns the calls that were made. Their processes must have been ended.
func (s *servant) finish() []relay.Call {
	for _, file := range append(s.shellEnds, s.requests, s.answers) {
		file.Close()
	}
	s.serving.Wait()
	return s.calls
}
