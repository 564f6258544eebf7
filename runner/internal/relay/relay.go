// Package relay stands between a shell and the implementation, and records how
// each call ends.
//
// A relay is a script whose interpreter is this very program, which init takes
// over. So a project that runs its docs under go test has nothing to install.
package relay

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// The first argument of a relay that starts its program, and of one that is its program.
const (
	startArgument  = "xa-conform:relay"
	answerArgument = "xa-conform:answer"
)

// CaseVariable names an example's home, which lies beside its log. Every process
// of the example inherits it.
const CaseVariable = "XA_CONFORM_CASE"

// WorkingDirectory stands, in a command's words, for the directory of the call.
const WorkingDirectory = "\x00"

// A Command is the words that start a program, or none if there is no program.
type Command []string

// With returns the command line of one call.
func (c Command) With(dir string, args []string) []string {
	var argv []string
	for _, word := range c {
		argv = append(argv, strings.ReplaceAll(word, WorkingDirectory, dir))
	}
	return append(argv, args...)
}

// Install writes a relay to command. Called as FOLDER/bin/NAME, it records the
// call in FOLDER, even if the caller has cleared its environment.
func Install(file string, command Command) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	return install(file, self, startArgument, command)
}

// InstallWithin is Install for a program that calls Serve. It is then its own
// relay, which saves a process for each call.
func InstallWithin(file, program string) error {
	return install(file, program, answerArgument, Command{filepath.Base(file)})
}

func install(file, self, argument string, command Command) error {
	const maxFirstLine = 127 // of the strictest kernels
	script := "#!" + self + " " + argument + "\n"
	if len(script) > maxFirstLine || strings.ContainsAny(self, " \t\n") {
		script = fmt.Sprintf("#!/bin/sh\nexec '%s' %s \"$0\" \"$@\"\n", strings.ReplaceAll(self, "'", `'\''`), argument)
	}
	for _, word := range command {
		script += wordPrefix + strconv.Quote(word) + "\n"
	}
	// A child forked meanwhile would hold the file open, and running it would fail as "text file busy".
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(file, []byte(script), 0o777)
}

const wordPrefix = "# word "

func readCommand(file string) (Command, error) {
	script, err := os.ReadFile(file)
	var command Command
	for line := range strings.SplitSeq(string(script), "\n") {
		if quoted, isWord := strings.CutPrefix(line, wordPrefix); isWord {
			word, _ := strconv.Unquote(quoted) // Install has quoted it
			command = append(command, word)
		}
	}
	return command, err
}

func init() {
	if len(os.Args) >= 3 && os.Args[1] == startArgument {
		syscall.Exit(relay(os.Args[2], os.Args[3:], run))
	}
}

// Serve answers a call with main and exits, if this process is a relay that InstallWithin wrote.
func Serve(main func(argv []string) int) {
	if len(os.Args) >= 3 && os.Args[1] == answerArgument {
		os.Exit(relay(os.Args[2], os.Args[3:], func(call *Call, argv []string) { answer(call, argv, main) }))
	}
}

func relay(file string, args []string, run func(call *Call, argv []string)) (status int) {
	file = throughLinks(file)
	bin := filepath.Dir(file)
	log, err := openLog(bin)
	command, readErr := readCommand(file)
	if err != nil || readErr != nil {
		fmt.Fprintln(os.Stderr, "xa-conform: cannot record a call of", file)
		return 126
	}
	call := Call{Name: filepath.Base(file), pid: os.Getpid()}
	if len(command) == 0 {
		call.Fate, call.Status = Absent, 127
		call.write(log)
		return call.Status
	}
	call.write(log)
	leavePath(bin)
	dir, _ := os.Getwd()
	run(&call, command.With(dir, args))
	call.write(log)
	return imitate(call)
}

// openLog falls back on the environment, for a relay that has been copied.
func openLog(bin string) (*os.File, error) {
	log, err := os.OpenFile(LogIn(filepath.Dir(bin)), os.O_WRONLY|os.O_APPEND, 0)
	if home := os.Getenv(CaseVariable); err != nil && home != "" {
		return os.OpenFile(LogIn(filepath.Dir(home)), os.O_WRONLY|os.O_APPEND, 0)
	}
	return log, err
}

// throughLinks follows the links that an example may have made to a relay, but
// not that of its folder.
func throughLinks(file string) string {
	const maxLinks = 40
	for range maxLinks {
		target, err := os.Readlink(file)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(file), target)
		}
		file = target
	}
	file, _ = filepath.Abs(file)
	return file
}

// leavePath takes the relays off PATH, so that a launcher which calls xa or
// xarpite finds what it would find by hand.
func leavePath(bin string) {
	if path, isSet := os.LookupEnv("PATH"); isSet {
		folders := slices.DeleteFunc(filepath.SplitList(path), func(folder string) bool { return folder == bin })
		os.Setenv("PATH", strings.Join(folders, string(os.PathListSeparator)))
	}
}
