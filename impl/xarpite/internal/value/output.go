package value

import (
	"fmt"
	"io"
	"time"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

const (
	bufferSize = 64 << 10
	// flushDelay is the longest that output waits while the program computes.
	flushDelay = 20 * time.Millisecond
)

// A Channel is standard output or standard error.
type Channel bool

const (
	Stdout Channel = false
	Stderr Channel = true
)

// output has one buffer for both channels, which keeps them in order.
type output struct {
	stdout, stderr io.Writer
	channel        Channel // whose bytes are in the buffer
	buffer         []byte
	timing         bool // a timer will interrupt the program at due
	due            time.Time
}

// Write sends bytes to a channel.
func (rt *Runtime) Write(channel Channel, bytes string) error {
	o := &rt.out
	if channel != o.channel || len(o.buffer) >= bufferSize {
		if err := rt.Flush(); err != nil {
			return err
		}
		o.channel = channel
	}
	if !o.timing {
		rt.interrupted.Store(true) // the next Poll starts the timer, if the program lasts that long
	}
	o.buffer = append(o.buffer, bytes...)
	return nil
}

// Print writes each item of v on a line of its own.
func (rt *Runtime) Print(channel Channel, v Value) error {
	if v.IsStream() {
		return rt.Each(v, func(item Value) error { return rt.printLine(channel, item) })
	}
	return rt.printLine(channel, v)
}

func (rt *Runtime) printLine(channel Channel, v Value) error {
	text, err := rt.ToText(v)
	if err == nil {
		err = rt.Write(channel, wtf8.ToUTF8(text))
	}
	if err == nil {
		rt.out.buffer = append(rt.out.buffer, '\n')
	}
	return err
}

// flushWhenDue keeps output from waiting in the buffer while the program computes.
func (rt *Runtime) flushWhenDue() error {
	o := &rt.out
	if o.timing && !time.Now().Before(o.due) {
		o.timing = false
		return rt.Flush()
	}
	if !o.timing && len(o.buffer) > 0 {
		o.timing, o.due = true, time.Now().Add(flushDelay)
		time.AfterFunc(flushDelay, func() { rt.interrupted.Store(true) })
	}
	return nil
}

// Flush empties the buffer. A failure is fatal, or a loop that catches errors
// would write to a closed pipe for ever.
func (rt *Runtime) Flush() error {
	o := &rt.out
	if len(o.buffer) == 0 {
		return nil
	}
	w, name := o.stdout, "standard output"
	if o.channel == Stderr {
		w, name = o.stderr, "standard error"
	}
	_, err := w.Write(o.buffer)
	o.buffer = o.buffer[:0]
	if err != nil {
		return rt.Halt(fmt.Errorf("cannot write to %s: %w", name, err))
	}
	return nil
}
