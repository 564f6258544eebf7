// Package launch works out how to start an implementation from another
// directory as its author starts it by hand.
package launch

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// Check says why a file cannot be run, or returns nil.
func Check(program string) error {
	info, err := os.Stat(program)
	switch {
	case err != nil:
		return fmt.Errorf("cannot run %s: %w", program, errors.Unwrap(err))
	case info.IsDir():
		return fmt.Errorf("cannot run %s: it is a directory", program)
	case runtime.GOOS == "windows":
		return nil
	case info.Mode()&0o111 == 0:
		return fmt.Errorf("cannot run %s: it is not executable", program)
	}
	if interpreter := interpreterOf(head(program)); interpreter != "" {
		if _, err := os.Stat(interpreter); err != nil {
			return fmt.Errorf("cannot run %s: its interpreter %q does not exist", program, interpreter)
		}
	}
	return nil
}

// head returns the start of a file, or nothing if it cannot be read.
func head(file string) []byte {
	f, err := os.Open(file)
	if err != nil {
		return nil
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, 64<<10))
	return start
}

// interpreterOf returns the program on a script's #! line, or "" if it has none.
func interpreterOf(script []byte) string {
	line, isScript := strings.CutPrefix(string(script), "#!")
	if !isScript {
		return ""
	}
	line = strings.TrimLeft(line, " \t")
	return line[:strings.IndexAny(line+" ", " \t\n")]
}

// A Resolver makes commands that work in any directory.
type Resolver struct {
	Bash    string
	Mirrors string // an empty folder that it may fill
}

// Resolve returns the command that a name leads to.
func (r Resolver) Resolve(name, program string, arguments []string) (relay.Command, error) {
	if err := Check(program); err != nil {
		return nil, err
	}
	program, err := filepath.Abs(program)
	if err != nil {
		return nil, err
	}
	start := head(program)
	firstLine, _, _ := bytes.Cut(start, []byte("\n"))
	hasInterpreter := interpreterOf(start) != ""
	isScript := hasInterpreter || start != nil && !bytes.Contains(firstLine, []byte{0})
	command := append(relay.Command{program}, anchor(program, arguments)...)
	if len(arguments) == 0 && filepath.Base(program) != name && (!isScript || readsItsName(start)) {
		if command[0], err = mirror(filepath.Join(r.Mirrors, name), program, name); err != nil {
			return nil, err
		}
	}
	if isScript && !hasInterpreter { // a shell runs such a file itself
		command = append(relay.Command{r.Bash}, command...)
	}
	return command, nil
}

// readsItsName spots a script that may act by the name it is called with. Any
// other is better called by its own path, as it may look for "$0.jar".
func readsItsName(script []byte) bool {
	return regexp.MustCompile(`\$\{(0|BASH_SOURCE(\[0\])?)##|(?i:basename).*(\$\{?0|BASH_SOURCE)|(case|\[\[) +"?\$\{?0|argv\[0\]|process\.argv\[1\]|\$PROGRAM_NAME`).Match(script)
}

// mirror returns a link with the given name to program. It stands, below root,
// among links to all that the program has beside it and above it, so the
// program has the name and still finds its files.
func mirror(root, program, name string) (string, error) {
	link := filepath.Join(root, filepath.Dir(program), name)
	if err := os.MkdirAll(filepath.Dir(link), 0o777); err != nil {
		return "", err
	}
	if err := os.Symlink(program, link); err != nil {
		return "", err
	}
	for dir := program; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		for _, entry := range entriesOf(dir) {
			file := filepath.Join(dir, entry)
			_ = os.Symlink(file, filepath.Join(root, file)) // the way to the link exists already
		}
	}
	return link, nil
}

// entriesOf passes over a folder as crowded as /usr/bin, which is no program's own.
func entriesOf(dir string) []string {
	const crowd = 500
	f, err := os.Open(dir)
	if err != nil {
		return nil
	}
	defer f.Close()
	names, _ := f.Readdirnames(crowd)
	if len(names) == crowd {
		return nil
	}
	return names
}
