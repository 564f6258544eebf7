// Package launch decides how to start an implementation from an example's
// directory, so that it behaves as it does in the user's own directory.
//
// [Parse] reads the value of --bin. [Resolver.Resolve] turns the result into a
// [Command] with absolute paths. That Command is then run in one of two ways:
// directly by package workspace, or by a wrapper script from package relay.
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
	"slices"
	"strings"
)

// Check returns an error that says why the file program cannot be run, or nil if it can.
func Check(program string) error {
	info, err := os.Stat(program)
	switch {
	case err != nil:
		return fmt.Errorf("cannot run %s: %w", program, errors.Unwrap(err))
	case info.IsDir():
		return fmt.Errorf("cannot run %s: it is a directory", program)
	case runtime.GOOS == "windows": // it has no execute permission and no #! lines
		return nil
	case info.Mode()&0o111 == 0: // no execute permission
		return fmt.Errorf("cannot run %s: it is not executable", program)
	}
	if interpreter := interpreterOf(readStart(program)); interpreter != "" {
		if _, err := os.Stat(interpreter); err != nil {
			return fmt.Errorf("cannot run %s: its interpreter %q does not exist", program, interpreter)
		}
	}
	return nil
}

// readStart returns the start of a file, or nil if it cannot be read.
func readStart(file string) []byte {
	f, err := os.Open(file)
	if err != nil {
		return nil
	}
	defer f.Close()
	const maxLength = 64 << 10
	start, _ := io.ReadAll(io.LimitReader(f, maxLength))
	return start
}

// interpreterOf returns the program on a script's #! line, or "" if it has none.
func interpreterOf(script []byte) string {
	line, isScript := strings.CutPrefix(string(script), "#!")
	if !isScript {
		return ""
	}
	line = strings.TrimLeft(line, " \t")
	if end := strings.IndexAny(line, " \t\n"); end >= 0 {
		return line[:end]
	}
	return line
}

// WorkingDirectory is a placeholder in Command.Argv for the working directory of each call.
// It is NUL because no real argument can contain one.
const WorkingDirectory = "\x00"

// A Command says how to start a program. The zero Command is a program that is absent.
type Command struct {
	Path string
	Argv []string // argv[0], and the arguments that come before an example's own
	// IsLauncher is true if argv[0] is a path, and not a bare name such as "xa". Such a
	// program may be a wrapper that runs an installed xa. So its PATH must not have the
	// scripts of package relay, or the wrapper would end up calling itself.
	IsLauncher bool
}

// ArgvIn returns the whole command line of a call in dir.
func (c Command) ArgvIn(dir string, arguments []string) []string {
	var argv []string
	for _, word := range c.Argv {
		argv = append(argv, strings.ReplaceAll(word, WorkingDirectory, dir))
	}
	return append(argv, arguments...)
}

// A Resolver makes commands that work in any directory.
type Resolver struct {
	Bash  string // the path of bash
	Links string // a directory in which Resolve may create symbolic links
	// BareNames lists command names, such as "xa". A compiled program that is called by
	// one of them gets that name as argv[0], and not a path.
	BareNames []string
}

// Resolve returns the command that runs when an example calls name.
func (r Resolver) Resolve(name, program string, arguments []string) (Command, error) {
	if err := Check(program); err != nil {
		return Command{}, err
	}
	program, err := filepath.Abs(program)
	if err != nil {
		return Command{}, err
	}
	start := readStart(program)
	firstLine, _, _ := bytes.Cut(start, []byte("\n"))
	hasInterpreter := interpreterOf(start) != ""
	isText := start != nil && !bytes.Contains(firstLine, []byte{0}) // a binary has a NUL in its first line
	isScript := hasInterpreter || isText
	if !isScript && len(arguments) == 0 && slices.Contains(r.BareNames, name) {
		return Command{Path: program, Argv: []string{name}}, nil
	}
	// Any other program gets a path as argv[0]. If it may act on its own name, run it through a link called name.
	mayUseItsName := !isScript || readsItsName.Match(start)
	if len(arguments) == 0 && filepath.Base(program) != name && mayUseItsName {
		if program, err = linkAs(name, program, filepath.Join(r.Links, name)); err != nil {
			return Command{}, err
		}
	}
	argv := append([]string{program}, absolutePaths(program, arguments)...)
	if isScript && !hasInterpreter { // without a #! line, only a shell can run it
		argv = append([]string{r.Bash}, argv...)
	}
	return Command{Path: argv[0], Argv: argv, IsLauncher: true}, nil
}

// readsItsName matches the usual ways in which a script reads its own name. Only such a
// script is run through a link. Any other keeps its real path in $0, which it may use to find its files.
var readsItsName = regexp.MustCompile(strings.Join([]string{
	`\$\{(0|BASH_SOURCE(\[0\])?)##`,       // ${0##*/}
	`(?i:basename).*(\$\{?0|BASH_SOURCE)`, // basename "$0"
	`(case|\[\[) +"?\$\{?0`,               // case $0 in
	`argv\[0\]|\$PROGRAM_NAME`,            // Python, Ruby
	`process\.argv\[1\] *($|[^ =!])`,      // Node, but not process.argv[1] === __filename
}, "|"))

// linkAs creates a symbolic link to program with the given name, and returns its path.
// A script may open files such as "$(dirname "$0")/../lib". So linkAs also recreates
// the parent directories of program under root, with a link to each of their entries.
func linkAs(name, program, root string) (string, error) {
	link := filepath.Join(root, filepath.Dir(program), name)
	if err := os.MkdirAll(filepath.Dir(link), 0o777); err != nil {
		return "", err
	}
	if err := os.Symlink(program, link); err != nil {
		return "", err
	}
	const maxEntries = 500 // a larger directory, such as /usr/bin, does not belong to one program
	for dir := program; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		entries, _ := os.ReadDir(dir)
		if len(entries) > maxEntries {
			continue
		}
		for _, entry := range entries {
			file := filepath.Join(dir, entry.Name())
			_ = os.Symlink(file, filepath.Join(root, file)) // fails, harmlessly, for a directory that MkdirAll created
			if extension, ok := strings.CutPrefix(file, program+"."); ok {
				_ = os.Symlink(file, link+"."+extension) // for "$0.jar"
			}
		}
	}
	return link, nil
}
