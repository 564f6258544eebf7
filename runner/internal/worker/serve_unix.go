//go:build unix

package worker

import (
	"errors"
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
	null, err := syscall.Open(os.DevNull, syscall.O_RDWR|syscall.O_CLOEXEC, 0)
	must(err)
	adopts := adoptOrphans()
	goroutines := runtime.NumGoroutine()
	for {
		request, files, err := receive(socket)
		if err != nil {
			return 0
		}
		must(errors.Join(redirect(files), closeAll(files), os.Chdir(request.Dir)))
		setEnviron(request.Env)
		status := main(request.Argv)
		if mayHaveDescendants(adopts) || usesMuchMemory() || !goroutinesReturnTo(goroutines) {
			return status
		}
		must(redirect([]int{null, null, null}))
		_, _ = socket.Write([]byte{byte(status)}) // if the harness is gone, the next receive fails
	}
}

// must panics on an error, which fails the call.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

// redirect makes three descriptors the standard files.
func redirect(files []int) (err error) {
	for standard, file := range files {
		err = errors.Join(err, unix.Dup2(file, standard))
	}
	return err
}

func closeAll(files []int) (err error) {
	for _, file := range files {
		err = errors.Join(err, syscall.Close(file))
	}
	return err
}

func setEnviron(env []string) {
	os.Clearenv()
	for _, variable := range env {
		name, value, _ := strings.Cut(variable, "=")
		os.Setenv(name, value)
	}
}

// mayHaveDescendants reports whether a process that a call started may be running.
// If this process cannot adopt orphans, any past child may have left one.
func mayHaveDescendants(adopts bool) bool {
	if _, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil); err != syscall.ECHILD {
		return true
	}
	var ofChildren syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &ofChildren)
	return !adopts && ofChildren != syscall.Rusage{}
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
