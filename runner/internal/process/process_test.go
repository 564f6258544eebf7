package process

import (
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
