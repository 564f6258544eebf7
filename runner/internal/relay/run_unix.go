//go:build unix

package relay

import (
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/process"
)

// passedOn is the signals that an example may send to what it takes for the program.
var passedOn = []syscall.Signal{
	syscall.SIGHUP, syscall.SIGINT, syscall.SIGQUIT, syscall.SIGTERM, syscall.SIGUSR1, syscall.SIGUSR2,
	syscall.SIGALRM, syscall.SIGPIPE, syscall.SIGABRT, syscall.SIGSEGV, syscall.SIGBUS, syscall.SIGILL,
	syscall.SIGFPE, syscall.SIGTRAP,
}

// groupDelay is how much later than the program its relay may get a signal that is sent to both.
const groupDelay = 50 * time.Millisecond

func listenFor(wanted ...syscall.Signal) chan os.Signal {
	signals := make(chan os.Signal, len(wanted))
	for _, s := range wanted {
		if !signal.Ignored(s) { // so that the program ignores it too
			signal.Notify(signals, s)
		}
	}
	return signals
}

// answer is run for a program that is this process. It ends at the signals that
// would end it anyway, and a fault of its own is a panic, as in any Go program.
func answer(call *Call, argv []string, main func([]string) int) {
	signals, statuses := listenFor(syscall.SIGHUP, syscall.SIGINT, syscall.SIGTERM, syscall.SIGPIPE), make(chan int)
	go func() {
		status := main(argv)
		signal.Stop(signals) // which delivers a SIGPIPE that the last write has raised
		if len(signals) == 0 {
			statuses <- status & 0xFF
		}
	}()
	select {
	case call.Status = <-statuses:
		call.Fate = Ended
	case s := <-signals:
		death := s.(syscall.Signal)
		call.Fate, call.Exit = Signalled, process.Exit{Status: 128 + int(death), Signal: death}
	}
}

// run runs the program to its end, and fills in the call.
func run(call *Call, argv []string) {
	signals := listenFor(passedOn...)
	// Package os would first start another process, to see what the kernel can do.
	child, err := syscall.ForkExec(argv[0], argv, &syscall.ProcAttr{Env: os.Environ(), Files: []uintptr{0, 1, 2}, Sys: diesWithParent()})
	if err != nil {
		fmt.Fprintf(os.Stderr, "fork/exec %s: %v\n", argv[0], err)
		call.Fate, call.Status = Unstarted, 126
		return
	}
	// The outputs stay open, so that no reader ends before the call is recorded.
	os.Stdin.Close()
	exits := make(chan process.Exit)
	go func() { exits <- await(child) }()

	sent := map[os.Signal]bool{syscall.SIGPIPE: true}
	for call.Fate == Running {
		select {
		case s := <-signals:
			sent[s] = true
			_ = syscall.Kill(child, s.(syscall.Signal)) // it may just have ended
		case call.Exit = <-exits:
			call.Fate = Ended
		}
	}
	death := call.Death()
	if death != 0 && !sent[death] {
		select {
		case s := <-signals:
			sent[s] = true
		case <-time.After(groupDelay):
		}
	}
	if sent[death] {
		call.Fate = Signalled
	}
}

func await(child int) process.Exit {
	var status syscall.WaitStatus
	for {
		if _, err := syscall.Wait4(child, &status, 0, nil); err != syscall.EINTR {
			return process.ExitOfStatus(status)
		}
	}
}

// imitate ends the relay as the program ended, since a shell and xargs tell a
// signal from a status. A crash fails the example anyway.
func imitate(call Call) (status int) {
	if call.Fate == Signalled && call.Signal != 0 {
		// Go keeps handlers for most signals, which a new program is rid of.
		_ = syscall.Exec("/bin/sh", []string{"sh", "-c", "ulimit -c 0; kill -" + strconv.Itoa(int(call.Signal)) + " $$"}, nil)
	}
	return call.Status
}
