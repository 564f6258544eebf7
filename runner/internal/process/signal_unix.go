//go:build unix

package process

import (
	"slices"
	"syscall"

	"golang.org/x/sys/unix"
)

func newSession() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// signalGroup signals a process group. It refuses leader <= 1: kill(-1) signals every process, and kill(0) our own group.
func signalGroup(leader int, signal syscall.Signal) (sent bool) {
	return leader > 1 && syscall.Kill(-leader, signal) == nil
}

// sessionOf and groupOf return an invalid id if the process does not exist.
func sessionOf(pid int) int {
	session, _ := unix.Getsid(pid)
	return session
}

func groupOf(pid int) int {
	group, _ := unix.Getpgid(pid)
	return group
}

// isLethal reports whether the signal's default action is to terminate the process.
func isLethal(signal syscall.Signal) bool {
	const lastStandardSignal = 31
	nonFatal := []syscall.Signal{
		syscall.SIGCHLD, syscall.SIGCONT, syscall.SIGURG, syscall.SIGWINCH,
		syscall.SIGSTOP, syscall.SIGTSTP, syscall.SIGTTIN, syscall.SIGTTOU,
	}
	return 0 < signal && signal <= lastStandardSignal && !slices.Contains(nonFatal, signal)
}

// IsFault reports whether a signal comes from a program's own error, as SIGSEGV does.
func IsFault(signal syscall.Signal) bool {
	faults := []syscall.Signal{syscall.SIGSEGV, syscall.SIGBUS, syscall.SIGILL, syscall.SIGFPE, syscall.SIGABRT, syscall.SIGTRAP, syscall.SIGSYS}
	return slices.Contains(faults, signal)
}
