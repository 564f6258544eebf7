package spec

import (
	"embed"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// A Reader reads pages. The zero Reader reads UTF-8 and UTF-16 Markdown, and
// takes examples from fences labelled shell.
type Reader struct {
	Fences   []string // the labels of more fences to run, such as "sh"
	Encoding string   // for pages that are not Unicode, such as "shift_jis"
	Dialect  string   // one of Dialects; "" is markdown
	OneShell bool     // give every fence the option one-shell
	// KeepGoing turns a mistake in a page into a Malformed example, so that the
	// other examples can run. Without it, the mistake is an error.
	KeepGoing bool
}

//go:embed en ja
var embedded embed.FS

// Embedded returns the specification of Xarpite.
func Embedded() ([]*Page, error) {
	files, err := fs.Glob(embedded, "*/*.md")
	if err != nil {
		return nil, err
	}
	pages, err := Reader{}.readAll(files, embedded.ReadFile)
	for _, page := range pages {
		page.Embedded = true
	}
	return pages, err
}

// Read reads the named files, and the pages at any depth in the named folders. The
// error joins an [Error] for each mistake in each page.
func (r Reader) Read(paths ...string) ([]*Page, error) {
	dialect, err := r.dialect()
	if err != nil {
		return nil, err
	}
	if _, err := r.encoding(); err != nil {
		return nil, err
	}
	w := walker{extensions: dialect.extensions(), seen: map[string]bool{}, unreadable: map[string]error{}}
	roots := map[string]string{}
	for _, path := range paths {
		if path == "" { // An unset shell variable must not stand for the current folder.
			return nil, errors.New("a path is empty")
		}
		found := len(w.files)
		w.visit(filepath.Clean(path), true)
		for _, file := range w.files[found:] {
			roots[filepath.ToSlash(file)] = filepath.ToSlash(filepath.Clean(path))
		}
	}
	pages, err := r.readAll(w.files, w.read)
	for _, page := range pages {
		page.Root = roots[page.File]
	}
	if err := errors.Join(append(w.errs, err)...); err != nil {
		return nil, err
	}
	return pages, nil
}

func (r Reader) readAll(files []string, read func(string) ([]byte, error)) ([]*Page, error) {
	pages, errs := make([]*Page, len(files)), make([]error, len(files))
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for i, file := range files {
		readers.Go(func() error {
			if content, err := read(file); err == nil {
				pages[i], errs[i] = r.Parse(file, content)
			} else {
				b := r.newBuilder(file)
				b.fail(0, "%s", fileError(file, err).Message)
				pages[i], errs[i] = b.finish()
			}
			return nil // The errors go into errs, so that all are reported, in order.
		})
	}
	_ = readers.Wait()
	pages = slices.DeleteFunc(pages, func(page *Page) bool { return page == nil })
	separateIDs(pages)
	return pages, errors.Join(errs...)
}

func readFile(name string) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, maxPageSize+1))
}

func fileError(file string, err error) *Error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return &Error{File: filepath.ToSlash(file), Message: err.Error()}
}

// Parse reads one page from content. The name file gives it its language and its ids.
func (r Reader) Parse(file string, content []byte) (*Page, error) {
	dialect, err := r.dialect()
	if err != nil {
		return nil, err
	}
	b := r.newBuilder(file)
	if len(content) > maxPageSize {
		b.fail(0, "the page is larger than the limit of %d MiB", maxPageSize>>20)
		return b.finish()
	}
	decoded, err := r.decode(b.File, content)
	if undecodable, ok := errors.AsType[*Error](err); ok {
		b.fail(undecodable.Line, "%s", undecodable.Message)
		return b.finish()
	} else if err != nil {
		return nil, err
	}
	b.text = decoded
	dialect.read(b)
	return b.finish()
}
