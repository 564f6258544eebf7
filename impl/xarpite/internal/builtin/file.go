package builtin

import (
	"bufio"
	"cmp"
	"errors"
	"io/fs"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func fileRows() []section {
	const (
		reading = "(file: STRING): STREAM<STRING>"
		listing = "(dir: STRING): STREAM<STRING>"
	)
	return []section{
		spec("io.md#exists",
			fn("EXISTS", "(file: STRING): BOOLEAN", 1, 1, onPath(exists)).impure()),
		spec("io.md#read-and-readl",
			fn("READL", reading, 1, 1, onPath(readBy(nextLine))).impure(),
			fn("READ", reading, 1, 1, onPath(readBy(nextLine))).impure().inAPI(4),
			fn("READ", "(file: STRING): STRING", 1, 1, onPath(func(e *env, name string) (Value, error) {
				text, err := e.readFile(name)
				return decoded(text), err
			})).impure().inAPI(5)),
		spec("io.md#readb",
			fn("READB", "(file: STRING): STREAM<BLOB>", 1, 1, onPath(readBy(nextBlob))).impure()),
		spec("io.md#write",
			fn("WRITE", "(file: STRING; string: STRING): NULL", 2, 2, writeText).impure()),
		spec("io.md#writel",
			fn("WRITEL", "(file: STRING; lines: STREAM<STRING>): NULL", 2, 2, writeLines).impure()),
		spec("io.md#writeb",
			fn("WRITEB", "(file: STRING; blobLike: BLOB_LIKE): NULL", 2, 2, writeBytes).impure()),
		spec("io.md#files-and-file_names",
			fn("FILE_NAMES", listing, 1, 1, onPath(listDirectory(false))).impure(),
			fn("FILES", listing, 1, 1, onPath(listDirectory(false))).impure().inAPI(4),
			fn("FILES", listing, 1, 1, onPath(listDirectory(true))).impure().inAPI(5)),
		spec("io.md#tree-and-file_tree",
			fn("TREE", listing, 1, 1, onPath(tree(true))).impure(),
			fn("FILE_TREE", listing, 1, 1, onPath(tree(false))).impure()),
	}
}

// onPath adapts a function of a file's name.
func onPath(f func(e *env, name string) (Value, error)) function {
	return onText(func(e *env, name string) (Value, error) {
		if e.host.Files == nil {
			return null, denied("files")
		}
		return f(e, name)
	})
}

func denied(what string) error { return value.Errorf("the host gives this program no %s", what) }

// locate does not clean the name: .. after a link is for the system to follow.
func (l *Library) locate(name string) string {
	name = wtf8.ToUTF8(name)
	if isAbsolute(name) || name == "" {
		return name
	}
	return l.host.Dir + "/" + name
}

// fileError names the file as the program did.
func fileError(name string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return value.Errorf("cannot %s %q: %v", failed.Op, name, failed.Err)
	}
	return hostError(err)
}

func exists(e *env, name string) (Value, error) {
	_, err := e.host.Files.Stat(e.locate(name))
	return value.Bool(err == nil), nil
}

// reading opens a file for use. Output is flushed before each wait, as the
// file may be a pipe.
func (e *env) reading(name string, use func(*bufio.Reader) error) error {
	if err := e.Output.Flush(); err != nil {
		return err
	}
	file, err := e.host.Files.Open(e.locate(name))
	if err != nil {
		return fileError(name, err)
	}
	defer file.Close()
	return use(bufio.NewReaderSize(readerFunc(func(p []byte) (int, error) {
		if err := cmp.Or(e.Scheduler.Poll(), e.Output.Flush()); err != nil {
			return 0, err
		}
		return file.Read(p)
	}), readSize))
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func (e *env) readFile(name string) (text []byte, err error) {
	err = e.reading(name, func(r *bufio.Reader) (err error) {
		text, err = readAll(r)
		return fileError(name, err)
	})
	return text, err
}

func readBy(next splitter) func(*env, string) (Value, error) {
	return func(e *env, name string) (Value, error) {
		return value.NewStream(func(yield Yield) error {
			return e.reading(name, func(r *bufio.Reader) error {
				return yieldAll(func() (Value, error) { return next(r) }, yield)
			})
		}), nil
	}
}

// writing empties a file, and then lets fill write to it.
func (e *env) writing(file Value, fill func(write func([]byte) error) error) (Value, error) {
	return onPath(func(e *env, name string) (Value, error) {
		if err := e.Output.Flush(); err != nil { // the file may be /dev/stdout
			return null, err
		}
		file, err := e.host.Files.Create(e.locate(name))
		if err != nil {
			return null, fileError(name, err)
		}
		w := bufio.NewWriter(file)
		err = fill(func(p []byte) error {
			_, err := w.Write(p)
			return fileError(name, err)
		})
		closing := errors.Join(w.Flush(), file.Close())
		return null, cmp.Or(err, fileError(name, closing))
	})(e, []Value{file})
}

func writeText(e *env, args []Value) (Value, error) {
	text, err := e.TextOf(args[1])
	if err != nil {
		return null, err
	}
	return e.writing(args[0], func(write func([]byte) error) error { return write([]byte(wtf8.ToUTF8(text))) })
}

func writeLines(e *env, args []Value) (Value, error) {
	return e.writing(args[0], func(write func([]byte) error) error {
		return e.eachText(args[1], func(line string) error { return write([]byte(wtf8.ToUTF8(line) + "\n")) })
	})
}

func writeBytes(e *env, args []Value) (Value, error) {
	return e.writing(args[0], func(write func([]byte) error) error { return e.eachBytes(args[1], write) })
}
