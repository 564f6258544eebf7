package relay

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/xa-conform/xa-conform/runner/internal/process"
)

// A Call is one call of one of the implementation's programs.
type Call struct {
	Name string // the name by which it was called
	process.Ending
	Step int // in a shared shell, the index of the command during which it ended
}

// kinds maps each event that relay.bash logs to a Kind. "killed" is a crash, and also sets Ending.Signal.
var kinds = map[string]process.Kind{
	"started": process.Unfinished, "absent": process.Absent, "outlived": process.Outlived,
	"exited": process.Exited, "killed": process.Exited, "signalled": process.Signalled,
}

// ReadLog returns the calls logged in an example's directory. Each line is
// "EVENT RELAY-PID STATUS NAME". An empty line starts the next step.
func ReadLog(dir string) ([]Call, error) {
	log, err := os.ReadFile(filepath.Join(dir, LogFile))
	if err != nil {
		return nil, err
	}
	var calls []Call
	running := map[int]int{} // from a relay's pid to its index in calls
	step := 0
	for line := range strings.Lines(string(log)) {
		if line == "\n" {
			step++
			continue
		}
		call, pid, err := parseLine(line)
		if err != nil {
			return nil, err
		}
		call.Step = step
		if i, isRunning := running[pid]; isRunning && call.Kind != process.Unfinished {
			calls[i] = call
			delete(running, pid)
			continue
		}
		if call.Kind == process.Unfinished {
			running[pid] = len(calls)
		}
		calls = append(calls, call)
	}
	return calls, nil
}

func parseLine(line string) (call Call, pid int, err error) {
	var event string
	_, err = fmt.Sscanf(line, "%s %d %d %s\n", &event, &pid, &call.Status, &call.Name)
	kind, isEvent := kinds[event]
	if err != nil || !isEvent {
		return call, 0, fmt.Errorf("the call log has the line %q", line)
	}
	call.Kind = kind
	if event == "killed" {
		call.Signal = syscall.Signal(call.Status - process.StatusSignal)
	}
	return call, pid, nil
}
