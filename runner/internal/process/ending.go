package process

import "syscall"

// An Ending says how a call or a shell ended. It is the only type that does,
// whichever way the call was made.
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
	Unfinished                // its relay logged no end: it is running, or the relay was killed
	NotStarted                // the system could not start the program
	Absent                    // the implementation has no program of that name
	TimedOut                  // the harness stopped it at the time-out
	TooMuchOutput             // the harness stopped it at MaxOutput
	Canceled                  // the harness stopped it because the run was interrupted
	NotReached                // an earlier command ended the shell that it was to run in
	LogCorrupted              // the example damaged the call log, so its calls are unknown
)

// Exit statuses to which shells give a meaning.
const (
	StatusCannotRun = 126
	StatusNotFound  = 127
	StatusSignal    = 128 // plus the number of the signal
)

// FatalSignal returns the signal that killed the process, or 0. A status of
// 128 + n counts as signal n, since a launcher script reports its child's crash so.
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
