package runner

import (
	"path/filepath"
	"strings"

	"github.com/xa-conform/xa-conform/runner/internal/launch"
	"github.com/xa-conform/xa-conform/runner/internal/worker"
)

// An Implementation is what the examples are run against.
type Implementation struct {
	Name string
	// Programs maps each command name that examples call, such as "xa", to an
	// executable file. If the file is "", the program is absent: an example that
	// calls it is skipped, even if a program with that name is on PATH.
	Programs map[string]string
	// Arguments maps a command name to arguments that are inserted before the
	// example's arguments. Relative paths in them are relative to the harness's
	// working directory.
	Arguments map[string][]string
	// Probes maps a command name to arguments with which a working program always
	// exits with status 0. If no call in a run succeeds, the harness calls the
	// program with these arguments to check whether it starts at all.
	//
	// If xa is a compiled program, the harness also makes this call before the run, to
	// choose argv[0]. It normally passes "xa". It passes the program's path instead if
	// the call fails with "xa" and succeeds with the path.
	Probes map[string][]string
	// Worker, if not empty, is the executable in Programs that calls [Serve].
	Worker string

	aliased map[string]bool // the names set by Alias; their calls never go to the Worker
}

// workerNames reports, for each command name, whether its calls go to the Worker.
func (impl Implementation) workerNames() map[string]bool {
	names := map[string]bool{}
	for name, program := range impl.Programs {
		names[name] = program != "" && program == impl.Worker && len(impl.Arguments[name]) == 0 && !impl.aliased[name]
	}
	return names
}

// Serve lets one process of a Go program handle many calls, which saves the
// start-up time of each. If a Runner started this process as an Implementation's
// Worker, Serve runs main for each call and never returns. Otherwise it does nothing.
//
// Serve sets the working directory, the environment, os.Stdout and os.Stderr for
// each call. main must not keep any other state between calls.
func Serve(main func(argv []string) (status int)) { worker.Serve(main) }

// Binary returns an implementation in which each of names runs program. The names
// usually come from [spec.Reader.Programs].
//
// The name xarpite is an exception, because it takes different arguments. It runs
// the file named xarpite in program's directory. If there is no such file, or
// program has arguments, xarpite is absent.
//
// program is a file path, or a command with arguments that is quoted as in a
// shell. In such a command, $PWD expands to the working directory of each call.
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

// Alias makes the command name run program. program has the same syntax as in [Binary].
func (impl *Implementation) Alias(name, program string) error {
	file, arguments, err := launch.Parse(program)
	if err != nil {
		return err
	}
	impl.set(name, file, arguments)
	if impl.aliased == nil {
		impl.aliased = map[string]bool{}
	}
	impl.aliased[name] = true
	return nil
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

// commands returns the command line that each name runs, for reports. It omits the
// Worker, whose path is that of the harness and so differs between machines.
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
		commands[name] = strings.ReplaceAll(program, launch.WorkingDirectory, `'"$PWD"'`)
	}
	return commands
}
