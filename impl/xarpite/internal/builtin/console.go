package builtin

import (
	"bufio"
	"io"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func consoleRows() []section {
	return []section{
		spec("io.md#in-i-and-inl",
			made("INL", inputLines).alias("I").impure(),
			made("IN", inputLines).impure().inAPI(4),
			variable("IN", wholeInput).impure().inAPI(5)),
		spec("io.md#inb",
			made("INB", func(e *env) Value { return e.input(nextBlob) }).impure()),
		spec("io.md#out-o-and-outl",
			fn("OUT", "(value: VALUE; ...): NULL", 0, many, printTo(output.Stdout)).alias("O", "OUTL").impure()),
		spec("io.md#err-and-errb",
			fn("ERR", "(value: VALUE; ...): NULL", 0, many, printTo(output.Stderr)).impure(),
			fn("ERRB", "(blobLike: BLOB_LIKE): NULL", 1, 1, writeTo(output.Stderr)).impure()),
		spec("io.md#outb",
			fn("OUTB", "(blobLike: BLOB_LIKE): NULL", 1, 1, writeTo(output.Stdout)).impure()),
	}
}

func printTo(channel output.Channel) function {
	return func(e *env, args []Value) (Value, error) {
		for _, arg := range args {
			if err := e.Print(channel, arg); err != nil {
				return null, err
			}
		}
		return null, nil
	}
}

func writeTo(channel output.Channel) function {
	return func(e *env, args []Value) (Value, error) {
		return null, e.eachBytes(args[0], func(p []byte) error { return e.Output.Write(channel, string(p)) })
	}
}

const (
	readSize = 64 << 10
	blobSize = 8192
)

// A splitter reads the next item of a stream, and io.EOF after the last.
type splitter func(*bufio.Reader) (Value, error)

func nextLine(r *bufio.Reader) (Value, error) {
	line, err := r.ReadSlice('\n')
	if err == bufio.ErrBufferFull {
		var long boundedBuffer
		for ; err == bufio.ErrBufferFull; line, err = r.ReadSlice('\n') {
			if err := long.add(line); err != nil {
				return null, err
			}
		}
		line = append(long.bytes, line...)
	}
	if err != nil && (err != io.EOF || len(line) == 0) {
		return null, err
	}
	return decoded(withoutLineEnd(line)), nil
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

func nextBlob(r *bufio.Reader) (Value, error) {
	if _, err := r.Peek(1); err != nil {
		return null, err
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

// block is Runtime.Block for a function with results.
func block[T any](rt *ops.Runtime, io func() (T, error)) (zero T, _ error) {
	var result T
	var ioErr error
	if err := rt.Scheduler.Block(func() { result, ioErr = io() }); err != nil {
		return zero, err
	}
	return result, ioErr
}

// readInput reads one item of standard input, which all its streams share.
func (l *Library) readInput(next splitter) (item Value, err error) {
	if l.stdin == nil {
		l.stdin = bufio.NewReaderSize(blockingReader{l.Runtime, l.host.Stdin}, readSize)
	}
	err = l.Scheduler.Holding(&l.stdinLock, func() (err error) {
		item, err = next(l.stdin)
		return err
	})
	return item, err
}

func (e *env) input(next splitter) Value {
	return value.NewStream(func(yield Yield) error {
		return yieldAll(func() (Value, error) { return e.readInput(next) }, yield)
	})
}

func inputLines(e *env) Value { return e.input(nextLine) }

func wholeInput(e *env) (Value, error) {
	text, err := e.readInput(func(r *bufio.Reader) (Value, error) {
		if text, ok := e.shared["IN"]; ok {
			return text, nil
		}
		bytes, err := readAll(r)
		if err == nil {
			e.shared["IN"] = decoded(bytes)
		}
		return e.shared["IN"], err
	})
	return text, hostError(err)
}
