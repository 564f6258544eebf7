package process

import (
	"bytes"
	"os"
	"regexp"
	"strconv"
	"sync"
	"syscall"
)

// A family selects the processes that descend from one command. Finding them
// needs /proc, so it has no members on macOS.
type family struct {
	session int    // the id of their session, or 0
	tag     string // the start of a NAME=value in their environment, or ""
}

// hasOwnProc reports whether /proc numbers processes as kill does. After
// `unshare --pid` it may not, and an id read there would name another process.
var hasOwnProc = sync.OnceValue(func() bool {
	status, _ := os.ReadFile("/proc/self/status")
	return isOwnStatus(status, os.Getpid())
})

// isOwnStatus reports whether /proc/self/status gives pid, and no other id.
// NSpid has one id for each namespace from that of /proc down to ours.
func isOwnStatus(status []byte, pid int) bool {
	hasOurID := bytes.Contains(status, []byte("\nPid:\t"+strconv.Itoa(pid)+"\n"))
	return hasOurID && !regexp.MustCompile(`\nNSpid:\t\d+\t`).Match(status)
}

// members returns the ids of the family's living processes.
func (f family) members() (pids []int) {
	if !hasOwnProc() {
		return nil
	}
	proc, err := os.Open("/proc")
	if err != nil {
		return nil
	}
	defer proc.Close()
	names, _ := proc.Readdirnames(0)
	for _, name := range names {
		if pid, err := strconv.Atoi(name); err == nil && f.includes(pid) {
			pids = append(pids, pid)
		}
	}
	return pids
}

func (f family) includes(pid int) bool {
	if f.session > 1 && sessionOf(pid) == f.session {
		return !isZombie(pid) // in a container, nothing may ever reap it
	}
	if f.tag == "" {
		return false
	}
	environment, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/environ")
	return bytes.Contains(append([]byte{0}, environment...), []byte("\x00"+f.tag))
}

func isZombie(pid int) bool {
	stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	afterName := stat[bytes.LastIndexByte(stat, ')')+1:]
	return err != nil || bytes.HasPrefix(afterName, []byte(" Z"))
}

// kill kills the members. It repeats, since one may fork while others are killed.
func (f family) kill() {
	const maxRounds = 10
	for range maxRounds {
		members := f.members()
		if len(members) == 0 {
			return
		}
		for _, pid := range members {
			f.signal(pid, syscall.SIGKILL)
		}
	}
}

// signal checks membership again while it holds a handle on the process (a
// pidfd), because the id may have been reused since it was listed.
func (f family) signal(pid int, signal syscall.Signal) {
	member, err := os.FindProcess(pid)
	if err != nil {
		return
	}
	defer member.Release()
	if f.includes(pid) {
		_ = member.Signal(signal) // it may just have exited
	}
}
