// Command xa-conform runs the examples of a manual against an implementation
// of its language. See xa-conform --help.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/xa-conform/xa-conform/runner"
)

func main() {
	// This program is also the reference interpreter: when the runner starts it
	// to answer calls, and when it is called by a name such as xa.
	runner.Serve(interpret)
	if interpreterCalled(os.Args[0]) != nil {
		os.Exit(interpret(os.Args))
	}
	os.Exit(cli{os.Stdout, os.Stderr, os.Getenv}.main(os.Args[1:]))
}

// interruptible returns a context that ends on Ctrl-C. Only the commands that
// have processes to clean up use it.
func interruptible() (context.Context, context.CancelFunc) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	return signal.NotifyContext(context.Background(), signals...)
}
