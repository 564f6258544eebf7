package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

const reference = "reference"

// A target is an implementation with the flags that named it.
type target struct {
	runner.Implementation
	isReference bool
	flags       []string
}

// targets reads --bin and --alias. programs are the names that examples call.
func (c cli) targets(bins, aliases, programs []string) (targets []target, err error) {
	for _, bin := range bins {
		t, err := parseBin(bin, programs)
		if err != nil {
			return nil, fmt.Errorf("--bin: %w", err)
		}
		if slices.ContainsFunc(targets, func(other target) bool { return other.Name == t.Name }) {
			return nil, fmt.Errorf("--bin: two implementations are named %s; tell them apart with --bin NAME=PROGRAM", t.Name)
		}
		targets = append(targets, t)
	}
	if len(bins) == 0 {
		t, err := parseBin(reference, programs)
		if err != nil {
			return nil, err
		}
		t.flags = nil
		targets = []target{t}
	}
	for _, alias := range aliases {
		if err := applyAlias(alias, targets, programs); err != nil {
			return nil, fmt.Errorf("--alias %s: %w", alias, err)
		}
	}
	return targets, nil
}

func parseBin(bin string, programs []string) (t target, err error) {
	name, program := splitName(bin)
	if name == "" || program == "" {
		return t, fmt.Errorf("%q is neither PROGRAM nor NAME=PROGRAM", bin)
	}
	t.isReference = program == reference
	if t.isReference {
		t.Implementation, err = builtIn(programs)
	} else {
		t.Implementation, err = runner.Binary(program, programs...)
	}
	t.Name, t.flags = name, []string{"--bin", bin}
	t.Probes = map[string][]string{"xa": {"1"}, "flc": {"1"}, "xarpite": {"-e", "1"}}
	return t, err
}

// splitName splits NAME=PROGRAM. A file name or a command may contain = too,
// as in "java -Dx=y Main"; such a value is both the name and the program.
func splitName(bin string) (name, program string) {
	name, program, named := strings.Cut(bin, "=")
	if _, err := os.Stat(bin); !named || err == nil {
		return bin, bin
	}
	if _, err := runner.Binary(bin); err == nil && strings.ContainsAny(name, " \t") {
		_, err := runner.Binary(program)
		if err != nil && program != reference || strings.Contains(name, " -") {
			return bin, bin
		}
	}
	return name, program
}

// builtIn returns the reference, which is this program.
func builtIn(programs []string) (runner.Implementation, error) {
	self, err := os.Executable()
	impl := runner.Implementation{Programs: map[string]string{}, Worker: self}
	for _, program := range programs {
		impl.Programs[program] = self
	}
	return impl, err
}

// applyAlias reads [BIN:]COMMAND=PROGRAM. A core command, such as xa, must be given
// to one implementation only. Otherwise its passes would count for the others.
func applyAlias(alias string, targets []target, programs []string) error {
	command, path, _ := strings.Cut(alias, "=")
	owner := ""
	if i := strings.LastIndexByte(command, ':'); i >= 0 {
		owner, command = command[:i], command[i+1:]
	}
	if command == "" || path == "" {
		return errors.New("write COMMAND=PROGRAM")
	}
	isCore := slices.Contains(programs, command)
	var owners []*target
	for i := range targets {
		t := &targets[i]
		if (owner == "" || owner == t.Name) && !(isCore && t.isReference) {
			owners = append(owners, t)
		}
	}
	switch {
	case len(owners) == 0:
		return errors.New("it applies to no --bin")
	case len(owners) > 1 && isCore:
		return errors.New("say which --bin it belongs to, as in NAME:COMMAND=PROGRAM")
	}
	for _, t := range owners {
		if err := t.Alias(command, path); err != nil {
			return err
		}
		t.flags = append(t.flags, "--alias", alias)
	}
	return nil
}
