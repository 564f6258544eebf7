package runner

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// An Implementation is what the examples are run against.
type Implementation struct {
	Name string
	// Programs maps the names that examples call to executables. An example that
	// calls a name mapped to "" is skipped, and never reaches an installed program.
	Programs map[string]string
}

// Binary returns the implementation in which program answers to each of names,
// as spec.Reader.Programs gives them. The exception is xarpite, whose command
// line differs from xa's: it is the file of that name beside program, if any.
func Binary(program string, names ...string) (Implementation, error) {
	impl := Implementation{Name: program, Programs: map[string]string{}}
	for _, name := range names {
		impl.Programs[name] = program
		if name == "xarpite" {
			if impl.Programs[name] = filepath.Join(filepath.Dir(program), name); checkProgram(impl.Programs[name]) != nil {
				impl.Programs[name] = ""
			}
		}
	}
	return impl, checkProgram(program)
}

// checkProgram says why a file cannot be run, or returns nil.
func checkProgram(program string) error {
	info, err := os.Stat(program)
	switch {
	case err != nil:
		return fmt.Errorf("cannot run %s: %w", program, errors.Unwrap(err))
	case info.IsDir():
		return fmt.Errorf("cannot run %s: it is a directory", program)
	case info.Mode()&0o111 == 0 && runtime.GOOS != "windows":
		return fmt.Errorf("cannot run %s: it is not executable", program)
	}
	if interpreter := interpreterOf(program); interpreter != "" && runtime.GOOS != "windows" {
		if _, err := os.Stat(interpreter); err != nil {
			return fmt.Errorf("cannot run %s: its interpreter %q does not exist", program, interpreter)
		}
	}
	return nil
}
