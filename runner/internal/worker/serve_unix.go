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

// Serve answers calls with main and exits, if this process is a worker.
func Serve(main func(argv []string) int) {
	if len(os.Args) != 2 || os.Args[1] != argument {
		return
	}
	const lineDescriptor = 3
	syscall.CloseOnExec(lineDescriptor)
	line := os.NewFile(lineDescriptor, "line")
	null, err := syscall.Open(os.DevNull, syscall.O_RDWR|syscall.O_CLOEXEC, 0)
	must(err)
	adopts := adoptOrphans()
	goroutines, env := runtime.NumGoroutine(), os.Environ()
	for {
		request, files, err := receive(line)
		if err != nil {
			setEnviron(env) // which says where coverage goes
			os.Exit(0)
		}
		must(errors.Join(redirect(files), closeAll(files), os.Chdir(request.Dir)))
		setEnviron(request.Env)
		status := main(request.Argv)
		spent := mayHaveDescendants(adopts) || hasGrown() || !settlesTo(goroutines)
		must(redirect([]int{null, null, null}))
		_ = reply{uint8(status), spent}.write(line) // if no one listens, the next read says so
	}
}

// must fails the call as a crash would.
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

// mayHaveDescendants matters because only killing the worker's group ends them.
// Unless it adopts orphans, any child that it has had may have left one.
func mayHaveDescendants(adopts bool) bool {
	if _, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil); err != syscall.ECHILD {
		return true
	}
	var ofChildren syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &ofChildren)
	return !adopts && ofChildren != syscall.Rusage{}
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
