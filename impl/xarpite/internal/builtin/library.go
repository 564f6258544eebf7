package builtin

import (
	"bufio"
	"context"
	"io"
	"io/fs"
	"net/http"
	"os/exec"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/compile"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/scheduler"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// Host is all that a program can reach outside itself. A nil Files, Exec or
// HTTP makes the builtins that need it fail.
type Host struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args, Env      []string
	Dir            string
	Files          FileSystem
	Exec           func(*exec.Cmd) error
	HTTP           *http.Client
}

// FileSystem is the part of package os that the builtins use.
type FileSystem interface {
	Open(name string) (io.ReadCloser, error)
	Create(name string) (io.WriteCloser, error)
	ReadDir(name string) ([]fs.DirEntry, error)
	Stat(name string) (fs.FileInfo, error)
}

// Config selects the variant of the language.
type Config struct {
	APIVersion    int
	MaxDepth      int
	CallableArray bool // ARRAY(stream) collects, as in early fluorite12
}

// A Library is the builtins of one run, and the state that they share.
type Library struct {
	*ops.Runtime
	host    Host
	config  Config
	globals map[string]namedRow
	shared  map[string]Value // the results of Library.once

	stdin     *bufio.Reader
	stdinLock scheduler.Mutex
	modules   map[string]*value.Promise
	launched  int
}

// An env is the library as one script sees it: USE, XA and LOCATION depend on
// where the script is.
type env struct {
	*Library
	location string
	importer *env
	named    map[string]value.Formula
}

// New prepares a run.
func New(ctx context.Context, host Host, config Config) *Library {
	catalog := catalogs[config.APIVersion]()
	l := &Library{
		Runtime: ops.NewRuntime(ctx, host.Stdout, host.Stderr, config.MaxDepth),
		host:    host, config: config,
		globals: catalog.globals, shared: map[string]Value{}, modules: map[string]*value.Promise{},
	}
	e := &env{Library: l}
	l.Math = e.math()
	if config.CallableArray {
		makeArrayCallable(e)
	}
	for _, member := range catalog.members {
		holder := l.Classes[member.row.class]
		if member.row.kind == MathEntry {
			holder = l.Math
		}
		holder.Set(member.name, member.row.instantiate(e, member.name).Value)
	}
	return l
}

// Evaluate compiles and runs a script. The value may be a stream yet to be read.
func (l *Library) Evaluate(source *value.Source, options compile.Options) (Value, error) {
	return (&env{Library: l}).evaluate(source, options)
}

func (e *env) evaluate(source *value.Source, options compile.Options) (Value, error) {
	options.APIVersion = e.config.APIVersion
	globals := &env{e.Library, source.Location, e, map[string]value.Formula{}}
	code, err := compile.Script(e.Runtime, source, globals, options)
	if err != nil {
		return null, err
	}
	v, err := code(nil)
	return v, value.Unmatched(err)
}

func (e *env) Lookup(name string) (value.Formula, bool) {
	if formula, made := e.named[name]; made {
		return formula, true
	}
	g, exists := e.globals[name]
	if !exists {
		return value.Formula{}, false
	}
	e.named[name] = g.row.instantiate(e, g.name)
	return e.named[name], true
}

func (e *env) Names() (names []string) {
	for _, entry := range EntriesIn(e.config.APIVersion) {
		if entry.Kind == Global {
			names = append(names, entry.Name)
		}
	}
	return names
}

// once makes a value that every script of the run shares.
func (l *Library) once(key string, make func() Value) Value {
	v, ok := l.shared[key]
	if !ok {
		v = make()
		l.shared[key] = v
	}
	return v
}
