package builtin

import (
	"bufio"
	"cmp"
	"errors"
	"io/fs"
	"strings"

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
			fn("READL", reading, 1, 1, onPath(readBy((*env).nextFileLine))).impure(),
			fn("READ", reading, 1, 1, onPath(readBy((*env).nextFileLine))).impure().inAPI(4),
			fn("READ", "(file: STRING): STRING", 1, 1, onPath(func(e *env, name string) (Value, error) {
				text, err := e.readFile(name)
				return e.fromFileUTF8(text), err
			})).impure().inAPI(5)),
		spec("io.md#readb",
			fn("READB", "(file: STRING): STREAM<BLOB>", 1, 1, onPath(readBy((*env).nextBlob))).impure()),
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

// denied is the error for something that the host does not offer.
func denied(what string) error { return value.Errorf("the host gives this program no %s", what) }

// locate returns the absolute path to give to the host. It drops a final slash
// and the "." segments. It keeps "..", whose meaning depends on symbolic links.
func (l *Library) locate(name string) string {
	if name == "" {
		return ""
	}
	if strings.Contains(name, "\x00") {
		l.Scheduler.Unspecified() // the native engine cuts the name there
	}
	name = within(l.toFileUTF8(name), "")
	if isAbsolute(name) {
		return name
	}
	return l.host.Dir + "/" + name
}

// toFileUTF8 encodes text as the official engines do for files, paths and URLD.
func (l *Library) toFileUTF8(text string) string {
	if wtf8.HasLone(text) {
		l.Scheduler.Unspecified()
	}
	return wtf8.ToUTF8WithQuestionMarks(text)
}

// fromFileUTF8 decodes bytes as the official engines do for files and URLD.
func (l *Library) fromFileUTF8(bytes []byte) Value {
	return value.Text(l.FromUTF8(string(bytes), wtf8.FromUTF8ByLeadByte))
}

func (e *env) nextFileLine(r *bufio.Reader) (Value, error) {
	line, err := nextLine(r)
	return e.fromFileUTF8(line), err
}

// fileError makes a native error that names the file as the script did.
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

// withReader opens a file and passes it to use. Output is flushed before each
// read, because the file may be a pipe that waits for that output.
func (e *env) withReader(name string, use func(*bufio.Reader) error) error {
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
	err = e.withReader(name, func(r *bufio.Reader) (err error) {
		text, err = readAll(r)
		return fileError(name, err)
	})
	return text, err
}

// readBy makes a function whose stream opens the file each time that it is read.
func readBy(next func(*env, *bufio.Reader) (Value, error)) func(*env, string) (Value, error) {
	return func(e *env, name string) (Value, error) {
		return value.NewStream(func(yield Yield) error {
			return e.withReader(name, func(r *bufio.Reader) error {
				return yieldAll(func() (Value, error) { return next(e, r) }, yield)
			})
		}), nil
	}
}

// withWriter empties a file, and then lets fill write to it.
func (e *env) withWriter(file Value, fill func(write func([]byte) error) error) (Value, error) {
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

// writeText stringifies both arguments before it touches the file.
func writeText(e *env, args []Value) (Value, error) {
	texts, err := e.texts(args)
	if err != nil {
		return null, err
	}
	name, text := value.Text(texts[0]), e.toFileUTF8(texts[1])
	return e.withWriter(name, func(write func([]byte) error) error { return write([]byte(text)) })
}

func writeLines(e *env, args []Value) (Value, error) {
	return e.withWriter(args[0], func(write func([]byte) error) error {
		return e.eachText(args[1], func(line string) error { return write([]byte(e.toFileUTF8(line) + "\n")) })
	})
}

func writeBytes(e *env, args []Value) (Value, error) {
	return e.withWriter(args[0], func(write func([]byte) error) error { return e.writeBlobLike(args[1], write) })
}
