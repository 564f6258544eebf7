package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/xa-conform/xa-conform/runner"
)

func main() {
	// This program is also the reference interpreter, in two cases.
	// First, the runner may have started it as a worker. Then Serve never returns.
	runner.Serve(interpret)
	// Second, it may have been started through a link with a name such as xa.
	if interpreterNamed(os.Args[0]) != nil {
		os.Exit(interpret(os.Args))
	}
	c := cli{stdout: os.Stdout, stderr: os.Stderr, getenv: os.Getenv}
	os.Exit(c.main(os.Args[1:]))
}

// interruptible returns a context that is canceled by SIGINT (Ctrl-C), SIGTERM or
// SIGHUP. Subcommands that start child processes use it, so that they can stop them.
func interruptible() (context.Context, context.CancelFunc) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	// nohup sets SIGHUP to be ignored. Handling the signal would undo that.
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	return signal.NotifyContext(context.Background(), signals...)
}
