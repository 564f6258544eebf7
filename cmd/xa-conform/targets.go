package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

// reference is the value of --bin that selects the built-in interpreter.
const reference = "reference"

// A target is an implementation under test.
type target struct {
	runner.Implementation
	isReference bool
	flags       []string // the --bin and --alias arguments that define it, for rerun commands
}

// parseTargets parses the values of --bin and --alias. commands are the names by
// which examples call the implementation, such as xa and flc. With no --bin, the
// only target is the reference.
func parseTargets(bins, aliases, commands []string) (targets []target, err error) {
	for _, bin := range bins {
		t, err := parseBin(bin, commands)
		if err != nil {
			return nil, fmt.Errorf("--bin: %w", err)
		}
		if slices.ContainsFunc(targets, func(other target) bool { return other.Name == t.Name }) {
			return nil, fmt.Errorf("--bin: two implementations are named %s; give them different names with --bin NAME=PROGRAM", t.Name)
		}
		targets = append(targets, t)
	}
	if len(bins) == 0 {
		t, err := parseBin(reference, commands)
		if err != nil {
			return nil, err
		}
		t.flags = nil // The user gave no --bin, so a rerun command needs none.
		targets = []target{t}
	}
	for _, alias := range aliases {
		if err := applyAlias(alias, targets, commands); err != nil {
			return nil, fmt.Errorf("--alias %s: %w", alias, err)
		}
	}
	return targets, nil
}

// parseBin parses one value of --bin, which has the form [NAME=]PROGRAM.
func parseBin(bin string, commands []string) (t target, err error) {
	name, program := splitName(bin)
	if name == "" || program == "" {
		return t, fmt.Errorf("%q is neither PROGRAM nor NAME=PROGRAM", bin)
	}
	t.isReference = program == reference
	if t.isReference {
		t.Implementation, err = referenceImplementation(commands)
	} else {
		t.Implementation, err = runner.Binary(program, commands...)
	}
	t.Name = name
	t.flags = []string{"--bin", bin}
	// If no example succeeds, the runner uses these trivial calls to check that the program starts.
	t.Probes = map[string][]string{"xa": {"1"}, "flc": {"1"}, "xarpite": {"-e", "1"}}
	return t, err
}

// splitName splits NAME=PROGRAM. If bin has no NAME, it returns bin as both the
// name and the program. A "=" does not always end a NAME, because a file name or
// a command may contain one too.
func splitName(bin string) (name, program string) {
	name, program, hasEquals := strings.Cut(bin, "=")
	if !hasEquals || exists(bin) {
		return bin, bin
	}
	// A NAME may contain spaces, as in "my impl=./xa". So text with a space before
	// the "=" is a command only in the following three cases.
	if strings.ContainsAny(name, " \t") && isRunnable(bin) {
		// The "=" comes after an option, as in "java -Dx=y Main".
		hasOption := strings.Contains(name, " -")
		// The command is env, whose arguments are VARIABLE=VALUE.
		firstWord := name[:strings.IndexAny(name, " \t")]
		isEnv := filepath.Base(firstWord) == "env"
		// The text after the "=" is not a program, as in "./xa mode=fast".
		lacksProgram := program != reference && !isRunnable(program)
		if hasOption || isEnv || lacksProgram {
			return bin, bin
		}
	}
	return name, program
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// isRunnable reports whether program is an executable file, or a command that starts with one.
func isRunnable(program string) bool {
	_, err := runner.Binary(program)
	return err == nil
}

// referenceImplementation maps each command to this executable, which contains the
// reference interpreter.
func referenceImplementation(commands []string) (runner.Implementation, error) {
	self, err := os.Executable()
	impl := runner.Implementation{Programs: map[string]string{}, Worker: self}
	for _, command := range commands {
		impl.Programs[command] = self
	}
	return impl, err
}

// applyAlias parses [NAME:]COMMAND=PROGRAM, and adds the alias to the target that is
// named NAME, or to every target if there is no NAME.
//
// An alias for a command under test, such as xarpite, must apply to exactly one
// target, and not to the reference. Otherwise one implementation would get passes
// from the program of another.
func applyAlias(alias string, targets []target, commands []string) error {
	command, program, _ := strings.Cut(alias, "=")
	targetName := ""
	if i := strings.LastIndexByte(command, ':'); i >= 0 {
		targetName, command = command[:i], command[i+1:]
	}
	if command == "" || program == "" {
		return errors.New("write COMMAND=PROGRAM")
	}
	isUnderTest := slices.Contains(commands, command)
	var matching []*target
	for i := range targets {
		t := &targets[i]
		if isUnderTest && t.isReference {
			continue
		}
		if targetName == "" || targetName == t.Name {
			matching = append(matching, t)
		}
	}
	switch {
	case len(matching) == 0:
		return errors.New("it applies to no --bin")
	case len(matching) > 1 && isUnderTest:
		return errors.New("say which --bin it belongs to, as in NAME:COMMAND=PROGRAM")
	}
	for _, t := range matching {
		if err := t.Alias(command, program); err != nil {
			return err
		}
		t.flags = append(t.flags, "--alias", alias)
	}
	return nil
}
