package relay

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner/internal/process"
)

// A Call is what was seen of one call of a program.
type Call struct {
	Name string // that it was called by
	Fate Fate
	process.Exit
	Step int // of the examples that share a shell, the one in which it ended

	pid int // of its relay
}

// A Fate is what became of a call.
type Fate int

const (
	Running   Fate = iota // or killed together with its relay
	Ended                 // by itself, which may be a crash
	Signalled             // by a signal that the example sent, or by a closed pipe
	Unstarted             // the system could not start the program
	Absent                // the implementation has no such program
)

// LogIn returns the file in which the relays of a folder record their calls.
// An empty line in it starts the next step.
func LogIn(folder string) string { return filepath.Join(folder, ".calls") }

const lineFormat = "%d %q %d %d %d\n"

// write is one appending write, so calls at the same time do not mix.
func (c Call) write(log io.Writer) {
	fmt.Fprintf(log, lineFormat, c.pid, c.Name, c.Fate, c.Status, c.Signal)
}

// ReadLog returns the calls that were recorded in a folder.
func ReadLog(folder string) ([]Call, error) {
	log, err := os.ReadFile(LogIn(folder))
	if err != nil {
		return nil, err
	}
	var calls []Call
	running, step := map[int]int{}, 0
	for line := range strings.Lines(string(log)) {
		if line == "\n" {
			step++
			continue
		}
		call := Call{Step: step}
		if _, err := fmt.Sscanf(line, lineFormat, &call.pid, &call.Name, &call.Fate, &call.Status, &call.Signal); err != nil {
			return nil, fmt.Errorf("%q is no call: %w", line, err)
		}
		if i, started := running[call.pid]; started && call.Fate != Running {
			calls[i] = call
			delete(running, call.pid)
			continue
		}
		running[call.pid] = len(calls)
		calls = append(calls, call)
	}
	return calls, nil
}

// AnyRunning reports whether a call that was recorded in a folder may yet end.
func AnyRunning(folder string) bool {
	calls, _ := ReadLog(folder)
	return slices.ContainsFunc(calls, func(c Call) bool { return c.Fate == Running && process.Exists(c.pid) })
}
