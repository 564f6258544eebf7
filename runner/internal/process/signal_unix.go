//go:build unix

package process

import (
	"slices"
	"syscall"
)

func ownSession() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

func signalGroup(leader int, signal syscall.Signal) bool {
	return leader > 0 && syscall.Kill(-leader, signal) == nil
}

func signalProcess(pid int, signal syscall.Signal) bool {
	return pid > 0 && syscall.Kill(pid, signal) == nil
}

// isLethal reports whether a process can die of the signal.
func isLethal(signal syscall.Signal) bool {
	harmless := []syscall.Signal{
		syscall.SIGCHLD, syscall.SIGCONT, syscall.SIGURG, syscall.SIGWINCH,
		syscall.SIGSTOP, syscall.SIGTSTP, syscall.SIGTTIN, syscall.SIGTTOU,
	}
	return 0 < signal && signal < 32 && !slices.Contains(harmless, signal)
}

// IsFault reports whether a signal is one that a program brings on itself.
func IsFault(signal syscall.Signal) bool {
	faults := []syscall.Signal{syscall.SIGSEGV, syscall.SIGBUS, syscall.SIGILL, syscall.SIGFPE, syscall.SIGABRT, syscall.SIGTRAP, syscall.SIGSYS}
	return slices.Contains(faults, signal)
}
