//go:build unix

package runner

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// isolate gives cmd a process group of its own and no terminal.
func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

func killGroup(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }

// fatalSignal names the signal that ended the shell or, by the status 128+n
// that a shell gives for it, its last command.
func fatalSignal(state *os.ProcessState) string {
	signal := syscall.Signal(state.ExitCode() - 128)
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		signal = status.Signal()
	} else if signal <= 0 || unix.SignalName(signal) == "" {
		return ""
	}
	return fmt.Sprintf("signal %d (%v)", signal, signal)
}

// killStrays ends the processes that have left their group: those whose
// environment holds mark, and those started under leader if that is not 0. It
// needs /proc, so it finds none on macOS.
func killStrays(mark string, leader int) {
	const maxRounds = 10 // one may fork while the others are being killed
	for round, found := 0, true; found && round < maxRounds; round++ {
		found = false
		entries, _ := os.ReadDir("/proc")
		for _, entry := range entries {
			pid, err := strconv.Atoi(entry.Name())
			if err != nil {
				continue
			}
			environment, _ := os.ReadFile("/proc/" + entry.Name() + "/environ")
			marked := bytes.Contains(environment, []byte(mark))
			if sid, _ := unix.Getsid(pid); marked || leader != 0 && sid == leader {
				found = syscall.Kill(pid, syscall.SIGKILL) == nil && marked || found
			}
		}
	}
}
