//go:build unix

package worker

import (
	"encoding/json"
	"errors"
	"os"
	"runtime"
	"runtime/metrics"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// Serve answers calls with main and exits, if this process is a worker.
func Serve(main func(argv []string) int) {
	if len(os.Args) != 2 || os.Args[1] != argument {
		return
	}
	const lineDescriptor = 3
	syscall.CloseOnExec(lineDescriptor)
	line := os.NewFile(lineDescriptor, "line")
	requests, replies := json.NewDecoder(line), json.NewEncoder(line)
	goroutines, env := runtime.NumGoroutine(), os.Environ()
	for {
		var request message
		output, err := receiveFile(line)
		if err != nil || requests.Decode(&request) != nil {
			setEnviron(env) // which says where coverage goes
			os.Exit(0)
		}
		must(errors.Join(redirect(output), syscall.Close(output), os.Chdir(string(request.Dir))))
		setEnviron(converted[string](request.Env))
		status := main(converted[string](request.Argv)) & 0xFF
		spent := hadChildren() || hasGrown() || !settlesTo(goroutines)
		must(redirect(syscall.Stdin))            // the null device
		_ = replies.Encode(reply{status, spent}) // if no one listens, the next read says so
	}
}

// must fails the call as a crash would.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

func redirect(descriptor int) error {
	return errors.Join(unix.Dup2(descriptor, syscall.Stdout), unix.Dup2(descriptor, syscall.Stderr))
}

func setEnviron(env []string) {
	os.Clearenv()
	for _, variable := range env {
		name, value, _ := strings.Cut(variable, "=")
		os.Setenv(name, value)
	}
}

// hadChildren matters because only killing the worker's group ends all that they started.
func hadChildren() bool {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage)
	_, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil)
	return usage != syscall.Rusage{} || err != syscall.ECHILD
}

func hasGrown() bool {
	const maxMemory = 256 << 20
	mapped := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(mapped)
	return mapped[0].Value.Uint64() > maxMemory
}

// settlesTo waits a moment for the call's goroutines to return.
func settlesTo(goroutines int) bool {
	for range 20 {
		runtime.Gosched()
		if runtime.NumGoroutine() <= goroutines {
			return true
		}
		time.Sleep(100 * time.Microsecond)
	}
	return false
}

func socketPair() (ours, theirs *os.File, err error) {
	syscall.ForkLock.RLock() // no child may inherit them before they are marked
	defer syscall.ForkLock.RUnlock()
	ends, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err != nil {
		return nil, nil, err
	}
	syscall.CloseOnExec(ends[0])
	syscall.CloseOnExec(ends[1])
	return os.NewFile(uintptr(ends[0]), "worker"), os.NewFile(uintptr(ends[1]), "worker"), nil
}

func sendFile(line, file *os.File) error {
	return syscall.Sendmsg(int(line.Fd()), []byte{0}, syscall.UnixRights(int(file.Fd())), nil, 0)
}

func receiveFile(line *os.File) (descriptor int, err error) {
	control := make([]byte, syscall.CmsgSpace(4))
	size := 0
	for err = syscall.EINTR; err == syscall.EINTR; {
		_, size, _, _, err = syscall.Recvmsg(int(line.Fd()), make([]byte, 1), control, 0)
	}
	if err != nil {
		return 0, err
	}
	messages, err := syscall.ParseSocketControlMessage(control[:size])
	if err != nil || len(messages) == 0 {
		return 0, errors.New("the line is closed")
	}
	descriptors, err := syscall.ParseUnixRights(&messages[0])
	if err != nil {
		return 0, err
	}
	return descriptors[0], nil
}
