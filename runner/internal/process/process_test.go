package process

import (
	"cmp"
	"io"
	"os"
	"os/exec"
	"runtime"
	"testing"
)

func TestOnlyOurOwnProcIsTrusted(t *testing.T) {
	for status, want := range map[string]bool{
		"Name:\tx\nPid:\t7\nNSpid:\t7\n":      true,
		"Name:\tx\nPid:\t7\n":                 true,
		"Name:\tx\nPid:\t70\nNSpid:\t70\t7\n": false,
		"Name:\tx\nPid:\t7\nNSpid:\t7\t7\n":   false,
		"":                                    false,
	} {
		if got := isOwnStatus([]byte(status), 7); got != want {
			t.Errorf("%q: got %v", status, got)
		}
	}
}

// The test uses signal 0, which sends nothing and only checks that a signal could be sent.
func TestIDsThatWouldSelectEveryProcessAreRefused(t *testing.T) {
	for _, leader := range []int{-1, 0, 1} {
		if signalGroup(leader, 0) || len(descendants{session: leader}.members()) > 0 {
			t.Errorf("the leader %d was accepted", leader)
		}
	}
	if _, err := NewWatchdog("bash", t.TempDir(), ""); err == nil {
		t.Error("an empty tag was accepted")
	}
}

func TestALeaderKeepsItsIDUntilItIsReaped(t *testing.T) {
	dir := t.TempDir()
	watchdog, err := NewWatchdog("bash", dir, "WATCHED="+dir)
	if err != nil {
		t.Fatal(err)
	}
	p, err := watchdog.Start(exec.Command("sh", "-c", "exit 3"))
	if err != nil {
		t.Fatal(err)
	}
	p.Wait()
	if runtime.GOOS == "linux" && !signalGroup(p.pid(), 0) {
		t.Error("the group's id is free for another process")
	}
	if end := p.Reap(); end != (Ending{Status: 3}) {
		t.Errorf("got %+v", end)
	}
	watchdog.Close()
	if _, err := os.Stat(dir); err == nil {
		t.Error("the folder is left")
	}
}

// A harness can be killed after it has started a process, and before it has logged the process's group.
func TestTheScriptKillsAGroupThatWasNotLogged(t *testing.T) {
	if !hasOwnProc() {
		t.Skip("needs /proc")
	}
	dir := t.TempDir()
	tag := "WATCHED=" + dir
	watchdog, err := NewWatchdog("bash", dir, tag)
	if err != nil {
		t.Fatal(err)
	}
	defer watchdog.Close()
	leader := exec.Command("sh", "-c", `env -i /bin/sh -c 'echo; sleep 30; echo survived' & wait`)
	leader.Env = append(os.Environ(), tag)
	leader.SysProcAttr = newSession()
	output, pipeErr := leader.StdoutPipe()
	if err := cmp.Or(pipeErr, leader.Start()); err != nil {
		t.Fatal(err)
	}
	defer leader.Wait()
	if _, err := output.Read(make([]byte, 1)); err != nil { // the child without the tag is now running
		t.Fatal(err)
	}
	watchdog.alive.Close() // as the death of the harness would
	if rest, _ := io.ReadAll(output); len(rest) > 0 {
		t.Errorf("the child printed %q", rest)
	}
}
