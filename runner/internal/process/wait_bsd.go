//go:build unix && !linux

package process

import "golang.org/x/sys/unix"

// awaitExit returns when a child has exited, and leaves it unreaped. It uses
// kqueue because waitid on macOS also returns for a child that is only stopped.
func awaitExit(pid int) {
	queue, err := unix.Kqueue()
	if err != nil {
		return
	}
	defer unix.Close(queue)
	exit := []unix.Kevent_t{{Fflags: unix.NOTE_EXIT}}
	unix.SetKevent(&exit[0], pid, unix.EVFILT_PROC, unix.EV_ADD)
	for err = unix.EINTR; err == unix.EINTR; {
		// If the child has already exited, Kevent returns at once with an ESRCH event.
		_, err = unix.Kevent(queue, exit, make([]unix.Kevent_t, 1), nil)
	}
}
