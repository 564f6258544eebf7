package spec

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Reader reads pages. The zero Reader reads UTF-8 and UTF-16 Markdown, and
// takes examples from fences labelled shell.
type Reader struct {
	Fences   []string // more labels of fences to run
	Encoding string   // of pages that are not Unicode, such as "shift_jis"
	Dialect  string   // one of Dialects, for pages that are not Markdown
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

// Read reads pages, and the pages anywhere below folders. The error lists every
// fault of every page.
func (r Reader) Read(paths ...string) ([]*Page, error) {
	dialect, err := r.dialect()
	if err != nil {
		return nil, err
	}
	if _, err := r.encoding(); err != nil {
		return nil, err
	}
	w := walker{extensions: dialect.extensions(), seen: map[string]bool{}}
	roots := map[string]string{}
	for _, path := range paths {
		if path == "" { // or an unset variable would mean the current folder
			return nil, errors.New("a path is empty")
		}
		found := len(w.files)
		w.visit(filepath.Clean(path), true)
		for _, file := range w.files[found:] {
			roots[filepath.ToSlash(file)] = filepath.ToSlash(filepath.Clean(path))
		}
	}
	pages, err := r.readAll(w.files, readFile)
	for _, page := range pages {
		page.Root = roots[page.File]
	}
	if err := errors.Join(append(w.errs, err)...); err != nil {
		return nil, err
	}
	return pages, nil
}

func (r Reader) readAll(files []string, read func(string) ([]byte, error)) (pages []*Page, _ error) {
	var errs []error
	for _, file := range files {
		content, err := read(file)
		if err != nil {
			errs = append(errs, fileError(file, err))
		} else if page, err := r.Parse(file, content); err != nil {
			errs = append(errs, err)
		} else {
			pages = append(pages, page)
		}
	}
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

func fileError(file string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return &Error{File: filepath.ToSlash(file), Message: err.Error()}
}

// Parse reads one page from memory.
func (r Reader) Parse(file string, content []byte) (*Page, error) {
	dialect, err := r.dialect()
	if err != nil {
		return nil, err
	}
	b := &pageBuilder{Page: &Page{File: filepath.ToSlash(file), from: r}}
	b.Language = languageOf(file)
	if len(content) > maxPageSize {
		b.fail(0, "the page is larger than the limit of %d MiB", maxPageSize>>20)
	} else if b.text, err = r.decode(b.File, content); err != nil {
		return nil, err
	} else {
		dialect.read(b)
	}
	return b.finish()
}

// A walker lists pages. It follows links, and visits nothing twice.
type walker struct {
	extensions []string
	seen       map[string]bool
	files      []string
	errs       []error
}

func (w *walker) visit(path string, named bool) {
	isPage := named || slices.Contains(w.extensions, strings.ToLower(filepath.Ext(path)))
	info, err := os.Stat(path)
	switch {
	case err != nil && (isPage || filepath.Ext(path) == "" || errors.Is(err, fs.ErrPermission)): // it may be a folder
		w.errs = append(w.errs, fileError(path, err))
	case err != nil, !info.IsDir() && !isPage, !w.firstVisit(path):
	case info.IsDir():
		entries, err := os.ReadDir(path)
		if err != nil {
			w.errs = append(w.errs, fileError(path, err))
		}
		for _, entry := range entries {
			if name := entry.Name(); name != ".git" && name != "node_modules" {
				w.visit(filepath.Join(path, name), false)
			}
		}
	case !named && !info.Mode().IsRegular():
		w.errs = append(w.errs, fileError(path, errors.New("not a regular file")))
	default:
		w.files = append(w.files, path)
	}
}

func (w *walker) firstVisit(path string) bool {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	first := !w.seen[path]
	w.seen[path] = true
	return first
}

// A pageBuilder is what a dialect reports its findings to. Its lines count from 1.
type pageBuilder struct {
	*Page
	open   []openSection
	faults []*Error
}

type openSection struct{ level, index int }

func (b *pageBuilder) fail(line int, format string, args ...any) {
	b.faults = append(b.faults, &Error{b.File, line, fmt.Sprintf(format, args...)})
}

func (b *pageBuilder) path() []string {
	if len(b.open) == 0 {
		return []string{}
	}
	return b.Sections[b.open[len(b.open)-1].index].Path
}

func (b *pageBuilder) heading(line, level int, title string) {
	b.open = slices.DeleteFunc(b.open, func(s openSection) bool { return s.level >= level })
	b.Sections = append(b.Sections, Section{Path: append(slices.Clip(b.path()), title), Line: line})
	b.open = append(b.open, openSection{level, len(b.Sections) - 1})
}

func (b *pageBuilder) example(e Example) {
	e.File, e.Language, e.Section = b.File, b.Language, b.path()
	b.Examples = append(b.Examples, e)
	for _, s := range b.open {
		b.Sections[s.index].Examples++
	}
}

func (b *pageBuilder) finish() (*Page, error) {
	if len(b.faults) == 0 {
		b.assignIDs()
		return b.Page, nil
	}
	slices.SortStableFunc(b.faults, func(x, y *Error) int { return cmp.Compare(x.Line, y.Line) })
	errs := make([]error, len(b.faults))
	for i, fault := range b.faults {
		errs[i] = fault
	}
	return nil, errors.Join(errs...)
}
