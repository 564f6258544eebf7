// Command xa-conform runs the examples of a manual against an implementation
// of its language. See xa-conform --help.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	// Examples reach the reference through links to this very program.
	if interpret := interpreterCalled(os.Args[0]); interpret != nil {
		os.Exit(interpret(os.Args))
	}
	os.Exit(cli{os.Stdout, os.Stderr, os.Getenv}.main(os.Args[1:]))
}

// interruptible returns a context that ends on Ctrl-C. Only the commands that
// have processes to clean up use it; the others simply die.
func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}
