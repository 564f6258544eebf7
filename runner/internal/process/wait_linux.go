package process

import (
	"io"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// awaitExit returns when a child has ended, or at once where that cannot be
// told, and leaves it to be waited for. Unlike Wait it holds no thread in a
// system call, which Go's scheduler would keep polling.
func awaitExit(pid int) {
	descriptor, err := unix.PidfdOpen(pid, unix.PIDFD_NONBLOCK)
	if err != nil {
		return
	}
	child := os.NewFile(uintptr(descriptor), "child")
	defer child.Close()
	conn, err := child.SyscallConn()
	if err != nil {
		return
	}
	_ = conn.Read(func(uintptr) (hasEnded bool) { return poll(descriptor, unix.POLLIN, 0) })
}

// inBatches reads a pipe a few times a second, and at once when it is closed.
// Waking for each line costs more than reading it.
func inBatches(pipe *os.File) io.Reader { return batchReader{pipe} }

type batchReader struct{ pipe *os.File }

func (r batchReader) Read(p []byte) (int, error) {
	const onlyHangUp = 0
	poll(int(r.pipe.Fd()), onlyHangUp, 200*time.Millisecond)
	return r.pipe.Read(p)
}

// poll reports whether there is no need to wait longer for the events.
func poll(descriptor int, events int16, timeout time.Duration) bool {
	ready, err := unix.Poll([]unix.PollFd{{Fd: int32(descriptor), Events: events}}, int(timeout.Milliseconds()))
	return ready > 0 || err != nil
}
