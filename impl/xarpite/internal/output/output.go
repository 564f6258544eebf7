// Package output buffers what a run writes to standard output and error.
//
// The two share one Buffer, so they stay in order. The scheduler flushes it
// before the program waits, and a timer flushes it while the program computes.
package output

import (
	"fmt"
	"io"
	"time"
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

// A Run is the scheduler of the script that writes.
type Run interface {
	// Interrupt asks, from any goroutine, for a call of FlushWhenDue.
	Interrupt()
	// Halt ends the program, and returns the error that unwinds it.
	Halt(cause error) error
}

// A Buffer serves both channels, which keeps them in order.
type Buffer struct {
	Stdout, Stderr io.Writer
	Run            Run
	Writes         int // how many times the program has written

	channel Channel // whose bytes are in the buffer
	bytes   []byte
	due     time.Time // when a timer will interrupt the program; zero if none is set
}

// Write sends bytes to a channel.
func (b *Buffer) Write(channel Channel, bytes string) error {
	if channel != b.channel || len(b.bytes) >= bufferSize {
		if err := b.Flush(); err != nil {
			return err
		}
		b.channel = channel
	}
	if len(b.bytes) == 0 {
		b.Run.Interrupt() // to start the timer, if the program lasts that long
	}
	b.bytes = append(b.bytes, bytes...)
	b.Writes++
	return nil
}

// WriteLine is Write with a line feed.
func (b *Buffer) WriteLine(channel Channel, bytes string) error {
	if err := b.Write(channel, bytes); err != nil {
		return err
	}
	b.bytes = append(b.bytes, '\n')
	return nil
}

// FlushWhenDue keeps output from waiting in the buffer while the program computes.
func (b *Buffer) FlushWhenDue() error {
	switch {
	case b.due.IsZero() && len(b.bytes) == 0: // nothing waits
	case b.due.IsZero():
		b.due = time.Now().Add(flushDelay)
		time.AfterFunc(flushDelay, b.Run.Interrupt)
	case time.Until(b.due) <= 0:
		b.due = time.Time{}
		return b.Flush()
	}
	return nil
}

// Flush empties the buffer. A failure is fatal, or a loop that catches errors
// would write to a closed pipe for ever.
func (b *Buffer) Flush() error {
	if len(b.bytes) == 0 {
		return nil
	}
	w, name := b.Stdout, "standard output"
	if b.channel == Stderr {
		w, name = b.Stderr, "standard error"
	}
	_, err := w.Write(b.bytes)
	b.bytes = b.bytes[:0]
	if err != nil {
		return b.Run.Halt(fmt.Errorf("cannot write to %s: %w", name, err))
	}
	return nil
}
