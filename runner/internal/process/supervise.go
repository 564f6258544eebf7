package process

import (
	"bytes"
	"context"
	"os"
	"sync"
	"time"
)

const (
	// MaxOutput is how many bytes one command may print.
	MaxOutput = 16 << 20
	// backgroundGrace is how long background processes may outlive their command.
	backgroundGrace = 500 * time.Millisecond
	// drainLimit is how long to wait for end-of-file, in case a process that we cannot find keeps the pipe open.
	drainLimit = 2 * time.Second
)

// A Job is the work that Supervise waits for: a whole process, or one call on a worker.
type Job struct {
	*Process
	// Reply is nil except on a worker. It receives the call's status, unless the worker exits.
	Reply <-chan int
	// Reuse returns the worker to its pool after a Reply. Without a Reply, Supervise reaps the process.
	Reuse func()
}

// Options say how a job is supervised.
type Options struct {
	Timeout time.Duration
	// Tag is a prefix of a NAME=value entry that only the job's processes have in their environment.
	Tag string
	// StepMarker, if not empty, restarts the timeout whenever it is printed.
	StepMarker string
	// HasBackground, if not nil, reports whether a background call is running. If it
	// is set, Supervise waits briefly for such calls and for the session's other processes.
	HasBackground func() bool
	// BeforeStop, if not nil, is called before the job, or what it left running, is stopped.
	BeforeStop func()
}

// Supervise calls start, and returns the job's output and ending. start must use output
// as both stdout and stderr, which preserves their order. If Supervise has to stop the
// job, it returns only what was printed before that.
func Supervise(ctx context.Context, options Options, start func(output *os.File) (Job, error)) (string, Ending, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return "", Ending{}, err
	}
	defer r.Close()
	job, err := start(w)
	w.Close()
	if err != nil {
		return "", Ending{}, err
	}
	timer := time.NewTimer(options.Timeout)
	defer timer.Stop()
	s := &supervisor{Options: options, job: job, timer: timer, drained: make(chan struct{}), full: make(chan struct{})}
	go s.read(r)

	var end Ending
	select {
	case end.Status = <-job.Reply:
		closesWithin(s.drained, drainLimit)
		job.Reuse()
	case <-job.exited:
		s.endBackground()
		end = job.Reap()
	case <-timer.C:
		return s.stop(TimedOut)
	case <-s.full:
		return s.stop(TooMuchOutput)
	case <-ctx.Done():
		return s.stop(Canceled)
	}
	if isClosed(s.full) {
		end.Kind = TooMuchOutput
	}
	return s.outputSoFar(), end, nil
}

type supervisor struct {
	Options
	job     Job
	timer   *time.Timer
	drained chan struct{} // closed at the end of the output
	full    chan struct{} // closed when the output exceeds MaxOutput

	mu     sync.Mutex
	output []byte
}

// read collects the output. After MaxOutput it continues to read and discards the data,
// because a process that is blocked on a full pipe cannot clean up.
func (s *supervisor) read(pipe *os.File) {
	defer close(s.drained)
	chunk := make([]byte, os.Getpagesize())
	for {
		n, err := pipe.Read(chunk)
		if err != nil {
			return
		}
		if !isClosed(s.full) {
			s.collect(chunk[:n])
		}
	}
}

func (s *supervisor) collect(chunk []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	unsearched := max(0, len(s.output)-len(s.StepMarker)+1) // a marker may be split across two chunks
	s.output = append(s.output, chunk...)
	if s.StepMarker != "" && bytes.Contains(s.output[unsearched:], []byte(s.StepMarker)) {
		s.timer.Reset(s.Timeout)
	}
	if len(s.output) > MaxOutput {
		close(s.full)
	}
}

func (s *supervisor) outputSoFar() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.output)
}

func (s *supervisor) stop(why Kind) (string, Ending, error) {
	output := s.outputSoFar()
	s.terminate()
	end := s.job.Reap()
	end.Kind = why
	return output, end, nil
}

func (s *supervisor) terminate() {
	if s.BeforeStop != nil {
		s.BeforeStop()
	}
	s.job.terminate(s.Tag, func() bool { return !isClosed(s.job.exited) || !isClosed(s.drained) })
}

// endBackground gives the processes that outlive the leader time to finish, and then ends them.
func (s *supervisor) endBackground() {
	deadline := time.Now().Add(backgroundGrace)
	isRunning := func() bool {
		// Check the session too. A relay that has just started has not logged its call
		// yet, and if its output is redirected, it does not keep the pipe open either.
		return s.HasBackground != nil && (len(descendants{session: s.job.pid()}.members()) > 0 || s.HasBackground())
	}
	if closesWithin(s.drained, backgroundGrace) && waitWhile(time.Until(deadline), isRunning) {
		return
	}
	s.terminate()
	closesWithin(s.drained, drainLimit)
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func closesWithin(c <-chan struct{}, limit time.Duration) bool {
	select {
	case <-c:
		return true
	case <-time.After(limit):
		return false
	}
}
