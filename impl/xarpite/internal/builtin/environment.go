package builtin

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// The release of Xarpite that this implementation follows.
const Major, Minor, Patch = 4, 107, 0

func environmentRows() []section {
	return []section{
		spec("cli.md#args",
			lazyConst("ARGS", func(e *env) Value { return e.once("ARGS", e.arguments) }).impure()),
		spec("cli.md#env",
			lazyConst("ENV", func(e *env) Value { return e.once("ENV", e.environment) }).impure()),
		spec("cli.md#pwd",
			lazyConst("PWD", func(e *env) Value { return decoded(e.WorkingDir()) }).impure()),
		spec("cli.md#major-minor-and-patch",
			constValue("MAJOR", value.Int(Major)),
			computedConst("MINOR", unspecified(value.Int(Minor))),
			computedConst("PATCH", unspecified(value.Int(Patch)))),
		spec("api-version.md#-a-and-api_version",
			lazyConst("API_VERSION", func(e *env) Value { return value.Count(e.config.APIVersion) })),
		spec("api-version.md#api",
			fn("API", "(version: INT): NULL", 1, 1, requireAPI)),
		spec("cli.md#exit",
			fn("EXIT", "(code: INT): NOTHING", 1, 1, exit).impure()),
	}
}

// unspecified makes a constant whose value differs between implementations.
func unspecified(v Value) computed {
	return func(e *env) (Value, error) {
		e.Scheduler.Unspecified()
		return v, nil
	}
}

func (e *env) arguments() Value {
	args := make([]Value, len(e.host.Args))
	for i, arg := range e.host.Args {
		args[i] = decoded(arg)
	}
	return value.NewArray(args...)
}

func (e *env) environment() Value {
	o := e.NewObject(len(e.host.Env))
	for _, variable := range e.host.Env {
		name, text, _ := strings.Cut(variable, "=")
		o.Set(wtf8.FromUTF8(name), decoded(text))
	}
	return o.Value()
}

// Getenv returns a variable of the host's environment, or "".
func (h Host) Getenv(name string) string {
	for _, variable := range slices.Backward(h.Env) {
		if text, ok := strings.CutPrefix(variable, name+"="); ok {
			return text
		}
	}
	return ""
}

// WorkingDir returns PWD.
func (l *Library) WorkingDir() string {
	if dir := l.host.Getenv("XARPITE_PWD"); isAbsolute(dir) {
		return path.Clean(dir)
	}
	return path.Clean(filepath.ToSlash(l.host.Dir))
}

func requireAPI(e *env, args []Value) (Value, error) {
	version, ok := args[0].AsInt()
	if !ok {
		return null, value.Throwf("API version must be an integer, got %s", e.TextForMessage(args[0]))
	}
	if int(version) != e.config.APIVersion {
		return null, value.Throwf("Script requires API version %d, but the environment API version is %d", version, e.config.APIVersion)
	}
	return null, nil
}

func exit(e *env, args []Value) (Value, error) {
	status, err := e.whole(args[0])
	if err == nil {
		err = e.Output.Flush()
	}
	if err != nil {
		return null, err
	}
	return null, e.Scheduler.Halt(value.Exit(status))
}
