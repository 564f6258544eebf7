package builtin

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func processRows() []section {
	const command = "(command: STREAM<STRING>[; env: OBJECT<STRING>]): "
	execLines := execute(func(output []byte) Value { return splitLines(wtf8.FromUTF8(string(output))) })
	return []section{
		spec("process.md#exec-and-execl",
			fn("EXECL", command+"STREAM<STRING>", 1, 2, execLines).impure(),
			fn("EXEC", command+"STREAM<STRING>", 1, 2, execLines).impure().inAPI(4),
			fn("EXEC", command+"STRING", 1, 2, execute(decoded[[]byte])).impure().inAPI(5)),
		spec("process.md#execb",
			fn("EXECB", command+"STREAM<BLOB>", 1, 2, execute(oneBlob)).impure()),
		spec("process.md#bash",
			fn("BASH", "(script: STRING[; args: STREAM<STRING>]): STRING", 1, 2, bash).impure()),
	}
}

func oneBlob(output []byte) Value { return value.StreamOf([]Value{newBlob(output)}) }

// execute makes a function that runs a command to its end and converts its output.
func execute(convert func(output []byte) Value) function {
	return func(e *env, args []Value) (Value, error) {
		environment := e.host.Env
		if len(args) == 2 {
			var err error
			if environment, err = e.changedEnvironment(args[1]); err != nil {
				return null, err
			}
		}
		argv, err := e.appendWords(nil, args[0])
		if err != nil {
			return null, err
		}
		output, err := e.runCommand(argv, environment)
		return convert(output), err
	}
}

func bash(e *env, args []Value) (Value, error) {
	script, err := e.TextOf(args[0])
	argv := []string{"bash", "-c", e.ToUTF8(script), "bash"} // the last is $0
	if err == nil && len(args) == 2 {
		if isNamed(args[1]) {
			return null, errUsage
		}
		argv, err = e.appendWords(argv, args[1])
	}
	if err != nil {
		return null, err
	}
	output, err := e.runCommand(argv, e.host.Env)
	output = bytes.TrimSuffix(output, []byte("\n"))
	output = bytes.TrimSuffix(output, []byte("\r"))
	return decoded(output), err
}

// appendWords appends each item of a stream as one argument.
func (e *env) appendWords(argv []string, stream Value) ([]string, error) {
	err := e.eachText(stream, func(word string) error {
		argv = append(argv, e.ToUTF8(word))
		return nil
	})
	return argv, err
}

// changedEnvironment applies `env: {…}`, in which NULL or "" removes a variable.
func (e *env) changedEnvironment(arg Value) ([]string, error) {
	option, isEnv := named(arg, "env")
	changes := option.Object()
	if !isEnv || changes == nil {
		return nil, errUsage
	}
	environment := slices.Clone(e.host.Env)
	for name, v := range changes.All() {
		environment = slices.DeleteFunc(environment, func(variable string) bool { return strings.HasPrefix(variable, name+"=") })
		text, err := e.TextOf(v)
		if err != nil {
			return nil, err
		}
		if text != "" && !v.IsNull() {
			environment = append(environment, e.ToUTF8(name+"="+text))
		}
	}
	return environment, nil
}

// runCommand runs a program to its end, and returns its standard output.
func (e *env) runCommand(argv, environment []string) ([]byte, error) {
	if e.host.Exec == nil {
		return nil, denied("processes")
	}
	if len(argv) == 0 {
		return nil, value.Throwf("The command is empty")
	}
	var stdout, stderr boundedBuffer
	cmd := exec.CommandContext(e.Scheduler.Context, argv[0], argv[1:]...)
	if errors.Is(cmd.Err, exec.ErrDot) {
		cmd.Err = nil // a relative folder in PATH is searched, as a shell does
	}
	if file, ok := e.host.Stdin.(*os.File); ok {
		cmd.Stdin = file // os/exec would drain any other reader, even if the child reads nothing
	}
	cmd.Dir, cmd.Env = e.host.Dir, append([]string{}, environment...) // a nil Env would inherit
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if file, ok := e.host.Stderr.(*os.File); ok {
		cmd.Stderr = file // only a file can be shared while other coroutines write
	}
	var failure error
	if err := e.Scheduler.Block(func() { failure = e.host.Exec(cmd) }); err != nil {
		return nil, err
	}
	if err := e.Output.Write(output.Stderr, string(stderr.bytes)); err != nil {
		return nil, err
	}
	if _, tooLong := failure.(*value.Error); failure != nil && !tooLong {
		if _, wasStarted := errors.AsType[*exec.ExitError](failure); !wasStarted {
			e.Scheduler.Unspecified() // the kind of this error
		}
		return nil, value.Throwf("Process %s failed: %v", argv[0], failure)
	}
	return stdout.bytes, failure
}
