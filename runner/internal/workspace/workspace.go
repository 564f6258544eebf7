// Package workspace gives each example a directory and an environment of its
// own. It runs commands there, and records every call of the implementation.
//
// A [Workspace] is the temporary directory of one run, and a [CaseDir] is one
// example's part of it. [CaseDir.Call] makes a plain call, and a [Shell] runs
// anything else. Both return a [Record].
//
//	bin/              the relays
//	links/            see launch.Resolver
//	files/            a copy of Config.Files, without symbolic links
//	7/                a CaseDir, named by a counter; $XA_CONFORM_CASE is its path
//	  bin             a link to the relays, first on a shell's PATH
//	  calls.log       written by the relays
//	  case.txtar      the testscript case
//	  script-case/    where testscript unpacks the case
//	    .tmp/         $HOME and $TMPDIR
//	    work/         the example's working directory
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
	"unicode"

	"github.com/xa-conform/xa-conform/runner/internal/launch"
	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
	"github.com/xa-conform/xa-conform/runner/internal/worker"
)

const linksDir, filesDir = "links", "files"

// A Config says which programs, variables and files the examples of a run can use.
type Config struct {
	Programs    map[string]string   // from a command name to its executable, or to "" if the program is absent
	Arguments   map[string][]string // from a command name to arguments that are inserted before the example's
	WorkerNames map[string]bool     // the command names that go to a worker; they must all have the same executable
	BareNames   []string            // see launch.Resolver
	Env         []string            // NAME=value, added to each example's environment
	Files       string              // a directory to copy into each example's directory, or ""
}

// A Workspace is the temporary directory of one run.
type Workspace struct {
	config     Config
	root, bash string
	path       string   // the examples' PATH, without the relays
	env        []string // the variables that are the same for every example
	commands   map[string]launch.Command
	relays     map[string]string // from a command name to the text of its relay
	watchdog   *process.Watchdog
	workers    *worker.Pool

	mu      sync.Mutex
	entries map[string]bool // every name that the harness has created in root
	kept    string          // the directory to which CaseDir.Keep moves files; "" until it is needed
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
	watchdog, err := process.NewWatchdog(bash, root, relay.DirVariable+"="+root+string(filepath.Separator))
	if err != nil {
		return nil, errors.Join(err, os.Remove(root))
	}
	w := &Workspace{config: config, root: root, bash: bash, watchdog: watchdog}
	w.entries = map[string]bool{relay.BinDir: true, linksDir: true, filesDir: config.Files != ""}
	w.setEnvironment()
	w.workers = &worker.Pool{Watchdog: watchdog, Env: w.env}
	if err := errors.Join(w.copyFiles(), w.install()); err != nil {
		_ = w.Close() // err is the cause
		return nil, err
	}
	return w, nil
}

func makeRoot() (string, error) {
	temporary, err := realPath(os.TempDir())
	if err != nil {
		return "", err
	}
	if strings.ContainsRune(temporary, os.PathListSeparator) {
		return "", fmt.Errorf("the temporary folder %s cannot be put on PATH; set TMPDIR to another", temporary)
	}
	return os.MkdirTemp(temporary, "xa-conform-")
}

func realPath(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}

// copyFiles fills filesDir. It replaces each symbolic link by a copy of its target, so that no example
// can write to the user's files. os.CopyFS cannot do that, so it runs cp -L, which also detects link cycles.
func (w *Workspace) copyFiles() error {
	if w.config.Files == "" {
		return nil
	}
	source, err := realPath(w.config.Files)
	if err != nil {
		return fmt.Errorf("cannot copy files for the examples: %w", err)
	}
	if inside, err := filepath.Rel(source, w.root); err == nil && filepath.IsLocal(inside) {
		return fmt.Errorf("cannot copy %s for the examples: it holds the temporary folder; set TMPDIR to another", source)
	}
	if output, err := exec.Command("cp", "-RL", source+"/.", filepath.Join(w.root, filesDir)).CombinedOutput(); err != nil {
		return fmt.Errorf("cannot copy files for the examples (%w): %s", err, strings.TrimSpace(string(output)))
	}
	return nil
}

func (w *Workspace) setEnvironment() {
	locale := "C.UTF-8"
	if runtime.GOOS == "darwin" {
		locale = "en_US.UTF-8"
	}
	w.path = os.Getenv("PATH")
	// If SHELL is not set, bash looks it up in the user database, which is slow.
	w.env = []string{"LANG=" + locale, "SHELL=" + w.bash, relay.DepthVariable + "=0"}
	for _, variable := range w.config.Env {
		if path, isPath := strings.CutPrefix(variable, "PATH="); isPath {
			w.path = path
		} else {
			w.env = append(w.env, variable)
		}
	}
	// A relative PATH entry such as ./bin refers to the user's working directory, not the example's.
	dirs := filepath.SplitList(w.path)
	for i, dir := range dirs {
		if absolute, err := filepath.Abs(dir); err == nil && !filepath.IsAbs(dir) && filepath.Clean(dir) != "." {
			dirs[i] = absolute
		}
	}
	w.path = strings.Join(dirs, string(os.PathListSeparator))
}

func (w *Workspace) bin() string { return filepath.Join(w.root, relay.BinDir) }

// install resolves the command for each name, and writes its relay.
func (w *Workspace) install() (err error) {
	w.commands = map[string]launch.Command{}
	resolver := launch.Resolver{Bash: w.bash, Links: filepath.Join(w.root, linksDir), BareNames: w.config.BareNames}
	for name, program := range w.config.Programs {
		if name != filepath.Base(name) || name == "." || name == ".." || strings.ContainsFunc(name, unicode.IsSpace) {
			return fmt.Errorf("%q cannot be the name of a command", name)
		}
		var command launch.Command
		if program != "" {
			if command, err = resolver.Resolve(name, program, w.config.Arguments[name]); err != nil {
				return err
			}
		}
		if w.config.WorkerNames[name] {
			w.workers.Program = command.Path
			command = launch.Command{Path: command.Path, Argv: []string{name, worker.OnceArgument, launch.WorkingDirectory}}
		}
		w.commands[name] = command
	}
	w.relays, err = relay.Install(w.bin(), w.bash, w.commands)
	return err
}

// Has reports whether name is in Config.Programs, even if its program is absent.
func (w *Workspace) Has(name string) bool {
	_, has := w.commands[name]
	return has
}

// HasBareName reports whether the program for name gets that name as argv[0].
func (w *Workspace) HasBareName(name string) bool {
	return w.commands[name].Path != "" && !w.commands[name].IsLauncher
}

// Close ends what the examples have left running, and removes their files. An
// error means that the run's results cannot be trusted.
func (w *Workspace) Close() error {
	err := w.checkRelays()
	w.workers.Close()
	w.watchdog.Close()
	return err
}

// checkRelays returns an error if an example has changed or removed a relay. All
// examples share the relays, so later examples may have run a different program.
func (w *Workspace) checkRelays() error {
	for name, want := range w.relays {
		file := filepath.Join(w.bin(), name)
		if text, _ := os.ReadFile(file); string(text) != want || launch.Check(file) != nil {
			return fmt.Errorf("an example removed or changed the command %s, which all examples share", name)
		}
	}
	return nil
}
