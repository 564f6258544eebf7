package builtin

import (
	"bufio"
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func consoleRows() []section {
	return []section{
		spec("io.md#in-i-and-inl",
			lazyConst("INL", inputLines).alias("I").impure(),
			lazyConst("IN", inputLines).impure().inAPI(4),
			computedConst("IN", wholeInput).impure().inAPI(5)),
		spec("io.md#inb",
			lazyConst("INB", func(e *env) Value { return e.input(asBytes, e.nextBlob) }).impure()),
		spec("io.md#out-o-and-outl",
			fn("OUT", "(value: VALUE; ...): NULL", 0, many, printTo(output.Stdout)).alias("O", "OUTL").impure()),
		spec("io.md#err-and-errb",
			fn("ERR", "(value: VALUE; ...): NULL", 0, many, printTo(output.Stderr)).impure(),
			fn("ERRB", "(blobLike: BLOB_LIKE): NULL", 1, 1, writeTo(output.Stderr)).impure()),
		spec("io.md#outb",
			fn("OUTB", "(blobLike: BLOB_LIKE): NULL", 1, 1, writeTo(output.Stdout)).impure()),
	}
}

// printTo makes OUT or ERR.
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

// writeTo makes OUTB or ERRB.
func writeTo(channel output.Channel) function {
	return func(e *env, args []Value) (Value, error) {
		return null, e.writeBlobLike(args[0], func(p []byte) error { return e.Output.Write(channel, string(p)) })
	}
}

// An inputMode is one of the ways to read standard input.
type inputMode string

const (
	asLines inputMode = "lines"
	asBytes inputMode = "bytes"
	asWhole inputMode = "whole"
)

// checkMode reports a script that reads standard input in two ways, which is
// left open. Only lines may follow the whole input; none are left then.
func (l *Library) checkMode(mode inputMode) {
	first, _ := l.once("input mode", func() Value { return value.Text(string(mode)) }).AsText()
	if first := inputMode(first); first != mode && (first != asWhole || mode != asLines) {
		l.Scheduler.Unspecified()
	}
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

// input returns a stream that goes on reading standard input from where it stands.
func (e *env) input(mode inputMode, next splitter) Value {
	return value.NewStream(func(yield Yield) error {
		e.checkMode(mode)
		return yieldAll(func() (Value, error) { return e.readInput(next) }, yield)
	})
}

func (e *env) nextInputLine(r *bufio.Reader) (Value, error) {
	line, err := nextLine(r)
	if e.Scheduler.Metered() && slices.Contains(line, '\r') {
		e.Scheduler.Unspecified() // whether a CR alone ends a line
	}
	return value.Text(e.FromUTF8(string(line), wtf8.FromUTF8)), err
}

func inputLines(e *env) Value {
	return e.once("INL", func() Value { return e.input(asLines, e.nextInputLine) })
}

// wholeInput is IN in API version 5. It keeps the text for the next time.
func wholeInput(e *env) (Value, error) {
	e.checkMode(asWhole)
	text, err := e.readInput(func(r *bufio.Reader) (Value, error) {
		if text, ok := e.shared["IN"]; ok {
			return text, nil
		}
		bytes, err := readAll(r)
		if err == nil {
			e.shared["IN"] = value.Text(e.FromUTF8(string(bytes), wtf8.FromUTF8))
		}
		return e.shared["IN"], err
	})
	return text, hostError(err)
}
