package runner

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// killGroup can find the tree only while its root lives, and once that has
// been waited for its id may be another process's.
func killGroup(leader *os.Process) {
	_ = leader.WithHandle(func(uintptr) {
		_ = exec.Command("taskkill", "/F", "/T", "/PID", strconv.Itoa(leader.Pid)).Run()
	})
}

// fatalSignal recognises the status 128+n that bash gives for a signal.
func fatalSignal(state *os.ProcessState) string {
	if n := state.ExitCode() - 128; n > 0 && n < 32 {
		return "signal " + strconv.Itoa(n)
	}
	return ""
}

func killStrays(string, int) {}
