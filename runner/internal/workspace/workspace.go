// Package workspace gives each example a directory and an environment of its
// own, and runs commands there so that every call of the implementation is seen.
package workspace

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/xa-conform/xa-conform/runner/internal/errand"
	"github.com/xa-conform/xa-conform/runner/internal/launch"
	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
	"github.com/xa-conform/xa-conform/runner/internal/worker"
)

// A Config says what the examples of a run can reach.
type Config struct {
	Programs  map[string]string   // by the name that examples call; "" for one that is absent
	Arguments map[string][]string // that come before an example's own
	Worker    string              // the one of Programs that can be a worker, if any
	Env       []string
	Files     string // a folder to copy into each example's directory, if any
}

// A Workspace is the temporary folder of one run.
type Workspace struct {
	root, bash, path string
	files            string
	env              []string
	commands         map[string]relay.Command
	served           map[string]bool // the names that workers answer to
	takesErrands     bool
	null             *os.File // the input of every example
	guard            *process.Guard
	workers          *worker.Pool

	mu    sync.Mutex
	idle  []*Room
	rooms int
	kept  string // the folder of the rooms that outlast the run
}

// Open makes a workspace, which must be closed.
func Open(config Config) (*Workspace, error) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		return nil, fmt.Errorf("examples need bash: %w", err)
	}
	root, err := makeRoot()
	if err != nil {
		return nil, err
	}
	guard, err := process.NewGuard(root, relay.CaseVariable+"="+root+string(filepath.Separator))
	if err != nil {
		return nil, errors.Join(err, os.Remove(root))
	}
	w := &Workspace{root: root, bash: bash, guard: guard, commands: map[string]relay.Command{}, served: map[string]bool{}}
	w.files = config.Files
	w.takesErrands = errand.Possible()
	w.setEnvironment(config.Env)
	w.workers = &worker.Pool{Guard: guard, Env: w.env}
	w.null, err = os.Open(os.DevNull)
	if err := errors.Join(err, w.install(config)); err != nil {
		_ = w.Close() // the first error is the one to tell
		return nil, err
	}
	return w, nil
}

func makeRoot() (string, error) {
	temporary, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", err
	}
	if temporary, err = filepath.EvalSymlinks(temporary); err != nil {
		return "", err
	}
	if strings.ContainsRune(temporary, os.PathListSeparator) {
		return "", fmt.Errorf("the temporary folder %s cannot be put on PATH; set TMPDIR to another", temporary)
	}
	return os.MkdirTemp(temporary, "xa-conform-")
}

func (w *Workspace) setEnvironment(passed []string) {
	locale := "C.UTF-8"
	if runtime.GOOS == "darwin" {
		locale = "en_US.UTF-8"
	}
	w.path = os.Getenv("PATH")
	w.env = []string{"LANG=" + locale, "SHELL=" + w.bash} // without SHELL, bash spends time on the user database
	for _, variable := range passed {
		if path, isPath := strings.CutPrefix(variable, "PATH="); isPath {
			w.path = path
		} else {
			w.env = append(w.env, variable)
		}
	}
	// A folder such as ./bin means the user's, not one in the example's directory.
	folders := filepath.SplitList(w.path)
	for i, folder := range folders {
		if absolute, err := filepath.Abs(folder); err == nil && !filepath.IsAbs(folder) && filepath.Clean(folder) != "." {
			folders[i] = absolute
		}
	}
	w.path = strings.Join(folders, string(os.PathListSeparator))
}

func (w *Workspace) bin() string { return filepath.Join(w.root, "bin") }

func (w *Workspace) install(config Config) error {
	if err := os.Mkdir(w.bin(), 0o777); err != nil {
		return err
	}
	var err error
	if w.workers.Program, err = filepath.Abs(config.Worker); err != nil {
		return err
	}
	resolver := launch.Resolver{Bash: w.bash, Mirrors: filepath.Join(w.root, "as")}
	for name, program := range config.Programs {
		if name == "" || name != filepath.Base(name) || name == "." || name == ".." {
			return fmt.Errorf("%q cannot be the name of a command", name)
		}
		var command relay.Command
		if program != "" {
			if command, err = resolver.Resolve(name, program, config.Arguments[name]); err != nil {
				return err
			}
			w.served[name] = program == config.Worker && len(config.Arguments[name]) == 0
		}
		w.commands[name] = command
		if err := w.installRelay(name); err != nil {
			return err
		}
	}
	return nil
}

func (w *Workspace) installRelay(name string) error {
	file := filepath.Join(w.bin(), name)
	if w.served[name] {
		return relay.InstallWithin(file, w.workers.Program)
	}
	return relay.Install(file, w.commands[name])
}

// Has reports whether name is one of the implementation's, present or not.
func (w *Workspace) Has(name string) bool {
	_, has := w.commands[name]
	return has
}

func (w *Workspace) isPresent(name string) bool { return len(w.commands[name]) > 0 }

// Root returns the folder in which the rooms are.
func (w *Workspace) Root() string { return w.root }

// Close ends what the examples have left running, and removes their files. An
// error means that an example may have reached an installed program.
func (w *Workspace) Close() error {
	var errs []error
	for name := range w.commands {
		if launch.Check(filepath.Join(w.bin(), name)) != nil {
			errs = append(errs, fmt.Errorf("%s was removed while the examples ran", name))
		}
	}
	w.workers.Close()
	w.null.Close()
	for _, room := range w.idle {
		room.script.Close()
	}
	if w.guard.Close() != nil { // something has killed it
		process.RemoveTree(w.root)
	}
	return errors.Join(errs...)
}
