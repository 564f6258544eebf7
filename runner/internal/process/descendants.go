package process

import (
	"bytes"
	"os"
	"regexp"
	"strconv"
	"sync"
	"syscall"
)

// A descendants value selects the processes that one command started, directly or
// indirectly. It finds them through /proc, so it finds none on macOS.
type descendants struct {
	session int    // their Unix session id (see setsid(2)), or 0
	tag     string // a prefix of one NAME=value entry in their environment, or ""
}

// hasOwnProc reports whether /proc belongs to our PID namespace. After `unshare --pid`
// it may not, and a process id from /proc could then refer to an unrelated process.
var hasOwnProc = sync.OnceValue(func() bool {
	status, _ := os.ReadFile("/proc/self/status")
	return isOwnStatus(status, os.Getpid())
})

// isOwnStatus reports whether status, the text of /proc/self/status, has pid as its only id.
// The line NSpid has several ids if /proc belongs to an outer PID namespace.
func isOwnStatus(status []byte, pid int) bool {
	hasOurID := bytes.Contains(status, []byte("\nPid:\t"+strconv.Itoa(pid)+"\n"))
	return hasOurID && !regexp.MustCompile(`\nNSpid:\t\d+\t`).Match(status)
}

// members returns the ids of the selected processes that are still running.
func (d descendants) members() (pids []int) {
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
		if pid, err := strconv.Atoi(name); err == nil && d.includes(pid) {
			pids = append(pids, pid)
		}
	}
	return pids
}

func (d descendants) includes(pid int) bool {
	if d.session > 1 && sessionOf(pid) == d.session {
		return !isZombie(pid) // in a container without an init process, a zombie may stay for ever
	}
	if d.tag == "" {
		return false
	}
	environment, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/environ")
	return bytes.Contains(append([]byte{0}, environment...), []byte("\x00"+d.tag))
}

func isZombie(pid int) bool {
	stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	afterName := stat[bytes.LastIndexByte(stat, ')')+1:] // the format is "PID (NAME) STATE ..."
	return err != nil || bytes.HasPrefix(afterName, []byte(" Z"))
}

// kill kills the members. It repeats, because a member may fork in the meantime.
func (d descendants) kill() {
	const maxRounds = 10
	for range maxRounds {
		members := d.members()
		if len(members) == 0 {
			return
		}
		for _, pid := range members {
			d.signal(pid, syscall.SIGKILL)
		}
	}
}

// signal sends a signal to a member. The id may have been reused after it was listed,
// so signal first opens a handle to the process (a pidfd), and then checks it again.
func (d descendants) signal(pid int, signal syscall.Signal) {
	member, err := os.FindProcess(pid)
	if err != nil {
		return
	}
	defer member.Release()
	if d.includes(pid) {
		_ = member.Signal(signal) // it may just have exited
	}
}
