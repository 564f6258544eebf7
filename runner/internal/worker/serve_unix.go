//go:build unix

package worker

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// Serve answers calls with main and exits, if the harness started this process to do so.
func Serve(main func(argv []string) int) {
	switch args := os.Args; {
	case len(args) == 2 && args[1] == serveArgument:
		env := os.Environ()
		status := serve(main)
		setEnviron(env) // it says where coverage data goes
		os.Exit(status)
	case len(args) >= 3 && args[1] == OnceArgument:
		_ = os.Chdir(args[2]) // an init function may have left it; the example may have removed it
		os.Exit(main(append([]string{args[0]}, args[3:]...)))
	}
}

// serve answers calls until the socket closes or a call leaves something behind.
func serve(main func(argv []string) int) (status int) {
	const socketDescriptor = 3
	syscall.CloseOnExec(socketDescriptor)
	socket := os.NewFile(socketDescriptor, "socket")
	requests := bufio.NewReader(socket) // it cannot read too far: a request waits for the last one's reply
	goroutines := runtime.NumGoroutine()
	for {
		output, err := receiveFile(socket)
		if err != nil {
			return 0
		}
		var argv, env, dir string
		_, err = fmt.Fscanf(requests, requestFormat, &argv, &env, &dir)
		must(errors.Join(err, setOutput(output), syscall.Close(output), os.Chdir(dir)))
		setEnviron(strings.Split(env, "\x00"))
		status := main(strings.Split(argv, "\x00"))
		if hasHadChildren() || usesMuchMemory() || !goroutinesReturnTo(goroutines) {
			return status
		}
		must(setOutput(syscall.Stdin))            // stdin is /dev/null, so this closes the call's pipe
		_, _ = socket.Write([]byte{byte(status)}) // if the harness is gone, the next receive fails
	}
}

// must panics on an error, which fails the call.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

func setOutput(descriptor int) error {
	return errors.Join(unix.Dup2(descriptor, syscall.Stdout), unix.Dup2(descriptor, syscall.Stderr))
}

func setEnviron(env []string) {
	os.Clearenv()
	for _, variable := range env {
		name, value, _ := strings.Cut(variable, "=")
		os.Setenv(name, value)
	}
}

// hasHadChildren reports whether this process has started another. That one, or
// one that it started, may still be running, and only killing our group ends it.
func hasHadChildren() bool {
	_, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil)
	var ofChildren syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &ofChildren)
	return err != syscall.ECHILD || ofChildren != syscall.Rusage{}
}

func usesMuchMemory() bool {
	const maxMemory = 256 << 20
	mapped := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(mapped)
	return mapped[0].Value.Uint64() > maxMemory
}

// goroutinesReturnTo reports whether the number of goroutines soon falls to the given one.
func goroutinesReturnTo(goroutines int) bool {
	const tries, pause = 20, 100 * time.Microsecond
	for range tries {
		runtime.Gosched()
		if runtime.NumGoroutine() <= goroutines {
			return true
		}
		time.Sleep(pause)
	}
	return false
}
