package xarpite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/builtin"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/compile"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// Main is the command line, and returns its exit status. It acts as xarpite or
// flc if that is the base name of argv[0], and as xa otherwise.
func Main(ctx context.Context, host Host, argv []string) int {
	host.Stdout, host.Stderr = orDiscard(host.Stdout), orDiscard(host.Stderr)
	name := strings.TrimSuffix(filepath.Base(argv[0]), ".exe")
	if name != "xarpite" && name != "flc" {
		name = "xa"
	}
	status, err := command(ctx, host, name, argv[1:])
	if err != nil {
		fmt.Fprintf(host.Stderr, "ERROR: %v\n", err)
	}
	return status
}

// command returns the exit status, and an error if no script could be started.
func command(ctx context.Context, host Host, name string, args []string) (int, error) {
	in, err := parseInvocation(name, args)
	switch {
	case err != nil:
		return 1, fmt.Errorf("%w; see %s --help", err, name)
	case in.help:
		return show(host, help(name, cmp.Or(getenv(host, "XARPITE_PROGRAM_NAME"), name)))
	case in.version:
		return show(host, version()+"\n")
	case !supported(in.apiVersion):
		return 1, fmt.Errorf("this runtime does not support API version %d", in.apiVersion)
	}
	depth, err := stackDepth(getenv(host, "XARPITE_STACK_SIZE"))
	if err != nil {
		return 1, err
	}
	p := program{options: compile.Options{Embedded: in.embedded, Statements: in.quiet}, callableArray: name == "flc"}
	if in.script != nil {
		p.text = *in.script
	} else if p.text, err = readScript(host, *in.file); err != nil {
		return 1, err
	} else {
		p.file = filepath.ToSlash(*in.file)
	}
	host.Args, host.Env = in.args, launcherEnvironment(host, name, in.engine)
	return execute(ctx, Interpreter{Host: host, APIVersion: in.apiVersion, MaxDepth: depth}, p, in), nil
}

// launcherEnvironment adds the variables that the official launcher sets.
//
// Spec: cli.md#env
func launcherEnvironment(host Host, command, engine string) []string {
	env := slices.Clone(host.Env)
	set := func(name, text string) {
		env = slices.DeleteFunc(env, func(variable string) bool { return strings.HasPrefix(variable, name+"=") })
		env = append(env, name+"="+text)
	}
	set("XARPITE_VERSION", version())
	set("XARPITE_PWD", filepath.ToSlash(host.Dir))
	set("XARPITE_ENGINE", cmp.Or(engine, getenv(host, "XARPITE_ENGINE"), "native"))
	set("XARPITE_PROGRAM_NAME", cmp.Or(getenv(host, "XARPITE_PROGRAM_NAME"), command))
	if !takesFile(command) {
		set("XARPITE_SHORT_COMMAND", "1")
	}
	return env
}

func getenv(host Host, name string) string { return builtin.Host{Env: host.Env}.Getenv(name) }

// show prints the help or the version, and returns the exit status.
func show(host Host, text string) (int, error) {
	if _, err := io.WriteString(host.Stdout, text); err != nil {
		return 1, err
	}
	return 0, nil
}

// readScript reads a script file, or standard input if file is "-".
func readScript(host Host, file string) (string, error) {
	r := host.Stdin
	if file != "-" && host.Files != nil {
		name := cmp.Or(strings.TrimRight(file, "/"), file)
		if !filepath.IsAbs(name) {
			name = host.Dir + "/" + name
		}
		opened, err := host.Files.Open(name)
		if err != nil {
			return "", unreadable(file, err)
		}
		defer opened.Close()
		r = opened
	} else if file != "-" || r == nil {
		return "", unreadable(file, fs.ErrPermission)
	}
	bytes, err := io.ReadAll(io.LimitReader(r, value.MaxBytes+1))
	if err == nil && len(bytes) > value.MaxBytes {
		err = value.TooLong()
	}
	if err != nil {
		return "", unreadable(file, err)
	}
	return string(bytes), nil
}

func unreadable(file string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return fmt.Errorf("cannot read the script %q: %w", file, err)
}

// execute runs a program, reports its failure, and returns the exit status.
func execute(ctx context.Context, interpreter Interpreter, p program, in invocation) int {
	var reported *Error
	err := interpreter.run(ctx, p, in.printResult, func(rt *ops.Runtime, e *Error) {
		reported = e
		_ = rt.Output.Write(output.Stderr, e.report) // a failed write halts the run by itself
	})
	if status, ok := errors.AsType[ExitError](err); ok {
		return int(status)
	}
	failure, failed := errors.AsType[*Error](err)
	if !failed || failure.Thrown && in.apiVersion < 5 {
		return 0
	}
	if failure != reported && !errors.Is(failure, syscall.EPIPE) {
		fmt.Fprint(interpreter.Host.Stderr, failure.report)
	}
	return 1
}

// printResult prints the script's value as the options ask.
func (in invocation) printResult(rt *ops.Runtime, v value.Value) error {
	switch {
	case in.quiet:
		return nil
	case in.embedded:
		text, err := rt.TextOf(v)
		if err != nil {
			return err
		}
		return rt.Output.Write(output.Stdout, rt.ToUTF8(text))
	}
	return printLines(rt, v)
}
