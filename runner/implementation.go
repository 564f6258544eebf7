package runner

import (
	"path/filepath"
	"strings"

	"github.com/xa-conform/xa-conform/runner/internal/launch"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
	"github.com/xa-conform/xa-conform/runner/internal/worker"
)

// An Implementation is what the examples are run against.
type Implementation struct {
	Name string
	// Programs maps the names that examples call to executables. An example that
	// calls a name mapped to "" is skipped, and never reaches an installed program.
	Programs map[string]string
	// Arguments holds, by name, the words that come before an example's own. A
	// relative path among them is taken from the current directory.
	Arguments map[string][]string
	// Probes holds, by name, arguments on which a program that starts at all
	// exits with status 0. They are tried where no example's call has done so.
	Probes map[string][]string
	// Worker, if not empty, is the one of Programs that calls Serve.
	Worker string
}

// Serve lets a Go program answer many examples' calls without starting anew for
// each. If a Runner has started this process as an Implementation's Worker,
// Serve runs main for each call and never returns; otherwise it does nothing.
//
// The working directory, the environment, os.Stdout and os.Stderr are each
// call's own. main must keep no other state from one call to the next.
func Serve(main func(argv []string) (status int)) {
	relay.Serve(main)
	worker.Serve(main)
}

// Binary returns the implementation in which program answers to each of names,
// as spec.Reader.Programs gives them. The exception is xarpite, whose command
// line differs from xa's: it is the file of that name beside program, if any.
//
// If program names no file, it may be a command with arguments, in the shell's
// quoting. There $PWD is the directory of each call.
func Binary(program string, names ...string) (Implementation, error) {
	impl := Implementation{Name: program, Programs: map[string]string{}}
	file, arguments, err := launch.Parse(program)
	for _, name := range names {
		if name != "xarpite" {
			impl.set(name, file, arguments)
			continue
		}
		sibling := filepath.Join(filepath.Dir(file), name)
		if len(arguments) > 0 || launch.Check(sibling) != nil {
			sibling = ""
		}
		impl.set(name, sibling, nil)
	}
	return impl, err
}

// Alias makes name lead to program, which is written as for Binary.
func (impl *Implementation) Alias(name, program string) error {
	file, arguments, err := launch.Parse(program)
	if err == nil {
		impl.set(name, file, arguments)
	}
	return err
}

func (impl *Implementation) set(name, file string, arguments []string) {
	if impl.Programs == nil {
		impl.Programs = map[string]string{}
	}
	if impl.Arguments == nil {
		impl.Arguments = map[string][]string{}
	}
	impl.Programs[name], impl.Arguments[name] = file, arguments
}

// commands says what each name leads to. A worker is left out: it is part of
// the harness, and its path would only make reports differ.
func (impl Implementation) commands() (commands map[string]string) {
	for name, program := range impl.Programs {
		if program != "" && program == impl.Worker {
			continue
		}
		if commands == nil {
			commands = map[string]string{}
		}
		if program != "" {
			program = shellLine(append([]string{program}, impl.Arguments[name]...))
		}
		commands[name] = strings.ReplaceAll(program, relay.WorkingDirectory, `'"$PWD"'`)
	}
	return commands
}
