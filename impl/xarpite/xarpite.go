package xarpite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/builtin"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/compile"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/scheduler"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// An Interpreter runs scripts. Runs share no state, and may be concurrent. The
// zero Interpreter has API version 4, no input, no output, and no files,
// processes or network.
type Interpreter struct {
	Host       Host
	APIVersion int // 4 or 5; 0 means 4
	MaxDepth   int // the limit on recursion; values below the default of 100,000 are ignored

	// MaxSteps, if it is not 0, ends a run after that many steps with an [*Error]
	// that wraps [ErrTooManySteps]. Each expression, call and item of a stream is
	// about one step, and a large string, array or object costs more. Unlike a
	// time limit, the count is the same on every machine. It may change between
	// releases.
	MaxSteps int

	// OnUnspecified, if set, is called when the outcome of a script depends on
	// something that the specification leaves open, such as the wording of an
	// error message, the text of a function, or recursion beyond the depth that
	// every implementation allows. It is called one or more times before the run
	// returns.
	OnUnspecified func()
}

// ErrTooManySteps is the cause of an [*Error] when a run has taken MaxSteps steps.
var ErrTooManySteps = scheduler.ErrTooManySteps

// Run runs a script and prints its value, as the xa command does. A failure of
// the script is an [*Error] or an [ExitError].
func (in Interpreter) Run(ctx context.Context, script string) error {
	return in.run(ctx, program{text: script}, printLines, nil)
}

// Eval runs a script and returns its value as a nil, bool, int, float64,
// *big.Int, string, []byte, []any or map[string]any. A stream becomes a slice;
// a value of any other type becomes its string form.
func (in Interpreter) Eval(ctx context.Context, script string) (result any, err error) {
	err = in.run(ctx, program{text: script}, func(rt *ops.Runtime, v value.Value) (err error) {
		result, err = (&exporter{rt: rt}).export(v)
		return err
	}, nil)
	if err != nil {
		return nil, err
	}
	return result, nil
}

// A program is a script with the options for compiling it.
type program struct {
	text, file    string
	options       compile.Options
	callableArray bool
}

func printLines(rt *ops.Runtime, v value.Value) error { return rt.Print(output.Stdout, v) }

func supported(apiVersion int) bool { return apiVersion == 4 || apiVersion == 5 }

// run runs a program and passes its value to use. If the main program fails,
// report, unless it is nil, is called before the unfinished coroutines go on.
func (in Interpreter) run(ctx context.Context, p program, use func(*ops.Runtime, value.Value) error, report func(*ops.Runtime, *Error)) error {
	version := cmp.Or(in.APIVersion, builtin.Major)
	if !supported(version) {
		return fmt.Errorf("API version %d is not supported", version)
	}
	host := builtin.Host{
		Stdin:  in.Host.Stdin,
		Stdout: orDiscard(in.Host.Stdout), Stderr: orDiscard(in.Host.Stderr),
		Args: in.Host.Args, Env: in.Host.Env, Dir: cmp.Or(in.Host.Dir, "/"),
		Files: in.Host.Files, Exec: in.Host.Exec, HTTP: in.Host.HTTP,
	}
	if host.Stdin == nil {
		host.Stdin = strings.NewReader("")
	}
	library := builtin.New(ctx, host, builtin.Config{APIVersion: version, MaxDepth: in.MaxDepth, CallableArray: p.callableArray})
	library.Scheduler.Meter(in.MaxSteps, in.OnUnspecified)
	defer library.NoteMessages()
	source := &value.Source{Location: cmp.Or(p.file, "-"), Text: wtf8.FromUTF8(p.text)}
	if !path.IsAbs(source.Location) {
		source.Location = path.Join(library.WorkingDir(), source.Location)
	}
	source.Location = path.Clean(source.Location)

	var failure error
	fatal := library.Scheduler.Main(func() {
		v, err := library.Evaluate(source, p.options)
		if err == nil {
			err = value.Position{Source: source}.Locate(value.Unmatched(use(library.Runtime, v)))
		}
		if _, fatal := err.(*value.Fatal); err != nil && !fatal {
			library.NoteFailure(err)
			described := describe(library, err)
			failure = described
			if report != nil {
				report(library.Runtime, described)
			}
			if !described.Thrown { // unlike a thrown value, it also ends the coroutines
				library.Scheduler.NoteOtherCoroutines()
				_ = library.Scheduler.Halt(described)
			}
		}
	})
	if fatal != nil && !errors.Is(fatal, failure) {
		return describeFatal(library, fatal)
	}
	return failure
}

func orDiscard(w io.Writer) io.Writer {
	if w == nil {
		return io.Discard
	}
	return w
}
