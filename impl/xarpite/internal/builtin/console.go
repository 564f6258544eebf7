package builtin

import (
	"bufio"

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
