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
	// Programs maps the names that examples call to executables. An example that
	// calls a name mapped to "" is skipped, and never reaches an installed program.
	Programs map[string]string
	// Arguments holds, by name, the words that come before an example's own. A
	// relative path among them is taken from the current directory.
	Arguments map[string][]string
	// Probes holds, by name, arguments with which any working program exits with
	// status 0. If no example's call succeeds, they show whether the program starts.
	Probes map[string][]string
	// Worker, if not empty, is the executable in Programs that calls [Serve].
	Worker string

	aliased map[string]bool // the names set by Alias, which the Worker does not answer to
}

// workerNames returns the names that the Worker answers to.
func (impl Implementation) workerNames() map[string]bool {
	names := map[string]bool{}
	for name, program := range impl.Programs {
		names[name] = program != "" && program == impl.Worker && len(impl.Arguments[name]) == 0 && !impl.aliased[name]
	}
	return names
}

// Serve lets a Go program answer many examples' calls without starting anew for
// each. If a Runner has started this process as an Implementation's Worker,
// Serve runs main for each call and never returns; otherwise it does nothing.
//
// The working directory, the environment, os.Stdout and os.Stderr are each
// call's own. main must keep no other state from one call to the next.
func Serve(main func(argv []string) (status int)) { worker.Serve(main) }

// Binary returns the implementation that runs program for each of names, such as
// those from [spec.Reader.Programs]. The name xarpite is an exception, because
// its command line differs: it runs the file xarpite beside program, if any.
//
// program is a file, or else a command with arguments, quoted as in a shell. In
// such a command, $PWD is the directory of each call.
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

// Alias makes examples that call name run program, which is written as for [Binary].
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

// commands returns the command line behind each name, for reports. A worker is
// left out: it is part of the harness, and its path would only make reports differ.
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
