package process

import (
	"bytes"
	"os"
	"strconv"
	"syscall"
	"time"
)

// terminationGrace is the time between SIGTERM and SIGKILL, in which a
// container's client can stop its container.
const terminationGrace = 2 * time.Second

// A Tree is the processes that a command has started.
type Tree struct {
	Leader int    // of their session and process group; 0 if there is none
	Mark   string // is in their environment, and so finds those that have left the session
}

// Terminate asks the processes to end, and kills those that do not.
func (t Tree) Terminate() { terminate([]Tree{t}) }

func terminate(trees []Tree) {
	asked := map[int]bool{} // twice might mean "now" to a process
	for _, t := range trees {
		asked[t.Leader] = true
		signalGroup(t.Leader, syscall.SIGTERM)
	}
	for _, t := range trees {
		members, _ := t.members()
		for _, m := range members {
			if !asked[m.group] {
				signalProcess(m.pid, syscall.SIGTERM)
			}
		}
	}
	deadline := time.Now().Add(terminationGrace)
	for _, t := range trees {
		endsWithin(t.isAlive, time.Until(deadline))
		t.Kill()
		t.KillStrays()
	}
}

// Kill ends the process group at once.
func (t Tree) Kill() { signalGroup(t.Leader, syscall.SIGKILL) }

// KillStrays ends the processes that have left the group. It needs /proc, so it
// finds none on macOS.
func (t Tree) KillStrays() {
	const maxRounds = 10 // one may fork while the others are being killed
	for range maxRounds {
		members, _ := t.members()
		if len(members) == 0 {
			return
		}
		for _, m := range members {
			signalProcess(m.pid, syscall.SIGKILL)
		}
	}
}

// HasGroup reports whether a process is left in the group.
func (t Tree) HasGroup() bool { return signalGroup(t.Leader, 0) }

func (t Tree) isAlive() bool {
	if members, known := t.members(); known {
		return len(members) > 0
	}
	return t.HasGroup()
}

type member struct{ pid, group int }

// members lists the living processes of the tree, where /proc tells.
func (t Tree) members() (members []member, known bool) {
	entries, err := os.ReadDir("/proc")
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		group, session, alive := status(pid)
		if alive && (t.Leader != 0 && session == t.Leader || t.marks(pid)) {
			members = append(members, member{pid, group})
		}
	}
	return members, err == nil
}

func (t Tree) marks(pid int) bool {
	if t.Mark == "" {
		return false
	}
	environment, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/environ")
	return bytes.Contains(environment, []byte(t.Mark))
}

// status counts a zombie as dead: in a container there may be no one to reap it.
func status(pid int) (group, session int, alive bool) {
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:]) // after the name: state, parent, group, session
	if len(fields) < 4 || string(fields[0]) == "Z" {
		return 0, 0, false
	}
	group, _ = strconv.Atoi(string(fields[2]))
	session, _ = strconv.Atoi(string(fields[3]))
	return group, session, true
}

// Exists reports whether there is a process with that id.
func Exists(pid int) bool { return signalProcess(pid, 0) }
