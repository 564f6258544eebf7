package builtin

import (
	"bufio"
	"io"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// This file has what the readers of standard input, files and processes share.

const (
	readSize = 64 << 10 // of the buffer for a file or for standard input
	blobSize = 8192     // the most bytes in one blob of INB or READB
)

// A splitter reads the next item of a stream, and returns io.EOF after the last.
type splitter func(*bufio.Reader) (Value, error)

// nextLine returns a line without its ending. The bytes are good until the next read.
func nextLine(r *bufio.Reader) ([]byte, error) {
	line, err := r.ReadSlice('\n')
	if err == bufio.ErrBufferFull {
		var long boundedBuffer
		for ; err == bufio.ErrBufferFull; line, err = r.ReadSlice('\n') {
			if err := long.add(line); err != nil {
				return nil, err
			}
		}
		line = append(long.bytes, line...)
	}
	if err != nil && (err != io.EOF || len(line) == 0) {
		return nil, err
	}
	return withoutLineEnd(line), nil
}

// withoutLineEnd drops one LF or CRLF.
func withoutLineEnd(text []byte) []byte {
	switch n := len(text); {
	case n == 0 || text[n-1] != '\n':
		return text
	case n > 1 && text[n-2] == '\r':
		return text[:n-2]
	default:
		return text[:n-1]
	}
}

// nextBlob is the splitter of INB and READB.
func (e *env) nextBlob(r *bufio.Reader) (Value, error) {
	if _, err := r.Peek(1); err != nil {
		return null, err
	}
	if r.Buffered() > blobSize {
		e.Scheduler.Unspecified() // where the bytes are cut
	}
	chunk, _ := r.Peek(min(r.Buffered(), blobSize))
	blob := newBlob(slices.Clone(chunk))
	_, err := r.Discard(len(chunk))
	return blob, err
}

func readAll(r io.Reader) ([]byte, error) {
	var b boundedBuffer
	_, err := io.Copy(&b, r)
	return b.bytes, err
}

// yieldAll yields what next returns, up to io.EOF.
func yieldAll(next func() (Value, error), yield Yield) error {
	for {
		item, err := next()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return hostError(err)
		}
		if err := yield(item); err != nil {
			return err
		}
	}
}

// hostError makes an error from outside one that a program can catch.
func hostError(err error) error {
	switch err.(type) {
	case nil, *value.Error, *value.Fatal:
		return err
	}
	return value.Errorf("%v", err)
}

// A blockingReader lets the other coroutines run while it waits.
type blockingReader struct {
	rt *ops.Runtime
	r  io.Reader
}

func (b blockingReader) Read(p []byte) (int, error) {
	return block(b.rt, func() (int, error) { return b.r.Read(p) })
}

// block is Scheduler.Block for a function with results.
func block[T any](rt *ops.Runtime, io func() (T, error)) (zero T, _ error) {
	var result T
	var ioErr error
	if err := rt.Scheduler.Block(func() { result, ioErr = io() }); err != nil {
		return zero, err
	}
	return result, ioErr
}

// decoded makes a string of bytes that may not be UTF-8.
func decoded[T string | []byte](bytes T) Value { return value.Text(wtf8.FromUTF8(string(bytes))) }

// A boundedBuffer collects bytes up to the size limit of a value.
type boundedBuffer struct{ bytes []byte }

func (b *boundedBuffer) add(p []byte) error {
	if len(b.bytes)+len(p) > value.MaxBytes {
		return value.TooLong()
	}
	b.bytes = append(b.bytes, p...)
	return nil
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if err := b.add(p); err != nil {
		return 0, err
	}
	return len(p), nil
}
