package process

import "syscall"

// An Ending says how a call or a shell ended. Plain calls, relays and workers all report it.
type Ending struct {
	Kind   Kind
	Status int            // as a shell reports it: 128 + n after signal n
	Signal syscall.Signal // the signal that is known to have killed it, or 0
}

// A Kind says who or what ended a call or a shell.
type Kind int

const (
	Exited        Kind = iota // it ended by itself, which includes crashing
	Signalled                 // the example sent it a signal, or closed its output pipe
	Unfinished                // its relay has not logged an end: it is still running, or the relay was killed
	Outlived                  // it was still running when its shell had ended, and the example had not signalled it
	NotStarted                // the system could not start the program
	Absent                    // the implementation has no program of that name
	TimedOut                  // the harness stopped it at the timeout
	TooMuchOutput             // the harness stopped it at MaxOutput
	Canceled                  // the harness stopped it because the run was interrupted
	NotReached                // it never ran, because an earlier command ended the shared shell
	LogCorrupted              // the example damaged the call log, so its calls are unknown
)

// Exit statuses that have a special meaning in shells.
const (
	StatusCannotRun = 126
	StatusNotFound  = 127
	StatusSignal    = 128 // plus the number of the signal
)

// FatalSignal returns the signal that killed the process, or 0. Status 128 + n counts
// as signal n, because a launcher script exits with that status when its child crashes.
func (e Ending) FatalSignal() syscall.Signal {
	if signal := syscall.Signal(e.Status - StatusSignal); e.Signal == 0 && isLethal(signal) {
		return signal
	}
	return e.Signal
}

func endingOf(status syscall.WaitStatus) Ending {
	if status.Signaled() {
		return Ending{Status: StatusSignal + int(status.Signal()), Signal: status.Signal()}
	}
	return Ending{Status: status.ExitStatus()}
}
