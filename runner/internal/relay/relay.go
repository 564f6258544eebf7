// Package relay lets the harness see each call that a shell command makes.
//
// A shell reports only the status of its last command, so a crash in
// `xa 1 | cat` would go unseen. Therefore the xa on an example's PATH is a
// relay: a bash script that starts the real program, passes signals on to it,
// and logs how it ended. [Install] writes relays, and [ReadLog] reads the log.
//
// The relay is a script and not a copy of the harness. A copy would start more slowly,
// and would run the init functions of the program that imports package runner.
package relay

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/xa-conform/xa-conform/runner/internal/launch"
)

// The names that relay.bash shares with the harness.
const (
	DirVariable   = "XA_CONFORM_CASE"  // the path of the example's directory, which contains BinDir, LogFile and StopFile
	BinDir        = "bin"              // the relays, or a link to them
	LogFile       = "calls.log"        // see ReadLog
	StopFile      = "stop"             // exists once the example is being stopped; a shared shell then runs no more commands
	DepthVariable = "XA_CONFORM_DEPTH" // counts nested relays, to end an endless recursion
)

//go:embed relay.bash
var body string

// Install writes a relay for each command into the directory bin. It returns their texts by name.
func Install(bin, bash string, commands map[string]launch.Command) (map[string]string, error) {
	scripts := map[string]string{}
	if err := os.Mkdir(bin, 0o777); err != nil || len(commands) == 0 {
		return scripts, err
	}
	shebang, err := workingShebang(bin, bash)
	if err != nil {
		return nil, err
	}
	for name, command := range commands {
		scripts[name] = shebang + settings(name, command) + body
		if err := writeExecutable(filepath.Join(bin, name), scripts[name]); err != nil {
			return nil, err
		}
	}
	return scripts, nil
}

// workingShebang returns a #! line that works for a script in dir. It tests the line,
// because bash would skip a relay that cannot run, and might find an installed xa.
func workingShebang(dir, bash string) (shebang string, err error) {
	probe := filepath.Join(dir, "probe")
	// With -p, bash ignores the example's BASH_ENV, SHELLOPTS and exported functions.
	for _, shebang := range []string{
		// Bash warns at start-up if LC_ALL names a locale that is not installed. So save the
		// example's value, which relay.bash restores, and use the locale C. That is also faster.
		"#!/usr/bin/env -S XA_CONFORM_LC_ALL=${LC_ALL} LC_ALL=C " + quote(bash) + " -p\n",
		"#!" + bash + " -p\n", // BusyBox's env has no -S
	} {
		if err = writeExecutable(probe, shebang); err == nil {
			err = exec.Command(probe).Run()
		}
		os.Remove(probe)
		if err == nil {
			return shebang, nil
		}
	}
	return "", fmt.Errorf("cannot run a script in the temporary folder (%w); if it is mounted noexec, set TMPDIR to another", err)
}

// settings returns the lines of a relay that say what it runs.
func settings(name string, command launch.Command) string {
	var argv []string
	for _, word := range command.Argv {
		argv = append(argv, quote(word))
	}
	return fmt.Sprintf("xa_name=%s xa_path=%s xa_is_launcher=%t\nset -- %s \"$@\"\n",
		quote(name), quote(command.Path), command.IsLauncher, strings.Join(argv, " "))
}

func quote(word string) string {
	return "'" + strings.NewReplacer("'", `'\''`, launch.WorkingDirectory, `'"$PWD"'`).Replace(word) + "'"
}

func writeExecutable(file, text string) error {
	// Prevent forks during the write. A child would inherit the open file, and exec would fail with "text file busy".
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(file, []byte(text), 0o555)
}
