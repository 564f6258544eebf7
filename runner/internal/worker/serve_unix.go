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

// Serve handles calls with main and then exits, if this process was started as a worker or by a relay.
func Serve(main func(argv []string) int) {
	switch args := os.Args; {
	case len(args) == 2 && args[1] == serveArgument:
		env := os.Environ()
		status := serve(main)
		setEnviron(env) // restore GOCOVERDIR, which os.Exit needs for coverage data
		os.Exit(status)
	case len(args) >= 3 && args[1] == OnceArgument:
		_ = os.Chdir(args[2]) // an init function may have changed directory; an error means that the example removed it
		os.Exit(main(append([]string{args[0]}, args[3:]...)))
	}
}

// serve handles calls until the socket closes, or a call leaves processes, goroutines or much memory in use.
func serve(main func(argv []string) int) (status int) {
	const socketDescriptor = 3 // the first of exec.Cmd.ExtraFiles
	syscall.CloseOnExec(socketDescriptor)
	socket := os.NewFile(socketDescriptor, "socket")
	requests := bufio.NewReader(socket) // buffering is safe: the next request is sent only after our reply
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

// hasHadChildren reports whether this process has ever started a child. A descendant
// may then still be running. The worker must exit, so that the harness kills its group.
func hasHadChildren() bool {
	_, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil)
	var ofChildren syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &ofChildren) // not zero if a child has been reaped
	return err != syscall.ECHILD || ofChildren != syscall.Rusage{}
}

func usesMuchMemory() bool {
	const maxMemory = 256 << 20
	mapped := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(mapped)
	return mapped[0].Value.Uint64() > maxMemory
}

// goroutinesReturnTo waits briefly, and reports whether the number of goroutines is at most the given number.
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
