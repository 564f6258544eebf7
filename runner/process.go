package runner

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync/atomic"
	"time"
)

const (
	// maxOutput is the most that one example may print.
	maxOutput = 16 << 20
	// strayGrace is how long the output may stay open after the process group is dead.
	strayGrace = 100 * time.Millisecond
)

// An ending is how a command ended.
type ending struct {
	output   string
	status   int
	abnormal string // why it fails whatever it printed, if it does
}

// supervise runs cmd with both its outputs on one pipe, which keeps their
// order, and leaves none of its processes behind.
func supervise(ctx context.Context, cmd *exec.Cmd, timeout time.Duration, home string) (ending, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return ending{}, err
	}
	defer r.Close()
	cmd.Stdout, cmd.Stderr = w, w
	isolate(cmd)
	err = cmd.Start()
	if w.Close(); err != nil {
		return ending{}, err
	}

	var stopped atomic.Pointer[string]
	stop := func(why string) {
		stopped.CompareAndSwap(nil, &why)
		killGroup(cmd.Process)
	}
	timer := time.AfterFunc(timeout, func() { stop(fmt.Sprintf("timed out after %v", timeout)) })
	forget := context.AfterFunc(ctx, func() { stop("interrupted") })
	var output bytes.Buffer
	drained := make(chan struct{})
	go func() {
		defer close(drained)
		if n, _ := output.ReadFrom(io.LimitReader(r, maxOutput+1)); n > maxOutput {
			stop(fmt.Sprintf("printed more than the limit of %d MiB", maxOutput>>20))
		}
	}()

	_ = cmd.Wait() // the status is read below
	timer.Stop()
	forget()
	killGroup(cmd.Process)
	killRest := func() { killStrays(caseVariable+home+"\x00", cmd.Process.Pid) }
	if stopped.Load() != nil {
		killRest()
	}
	if !closedWithin(drained, strayGrace) {
		// Something outside the group holds the pipe, or this machine is very busy.
		if killRest(); !closedWithin(drained, 20*strayGrace) {
			r.Close()
			<-drained
		}
	}

	end := ending{output: output.String(), status: cmd.ProcessState.ExitCode()}
	if why := stopped.Load(); why != nil {
		end.abnormal = *why
	} else if signal := fatalSignal(cmd.ProcessState); signal != "" {
		end.abnormal = "killed by " + signal
	}
	return end, nil
}

func closedWithin(c <-chan struct{}, d time.Duration) bool {
	select {
	case <-c:
		return true
	case <-time.After(d):
		return false
	}
}
