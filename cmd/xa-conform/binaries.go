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
			return nil, fmt.Errorf("--bin: two implementations are named %s; tell them apart with --bin NAME=PATH", t.Name)
		}
		targets = append(targets, t)
	}
	if len(bins) == 0 {
		t, err := parseBin(reference, programs)
		if t.flags = nil; err != nil {
			return nil, err
		}
		targets = []target{t}
	}
	for _, alias := range aliases {
		if err := c.applyAlias(alias, targets, programs); err != nil {
			return nil, fmt.Errorf("--alias %s: %w", alias, err)
		}
	}
	return targets, nil
}

// parseBin never searches PATH: a build that failed must not be stood in for
// by an installed program of the same name.
func parseBin(bin string, programs []string) (t target, err error) {
	name, path, named := strings.Cut(bin, "=")
	if _, err := os.Stat(bin); !named || err == nil {
		name, path = bin, bin
	}
	if name == "" || path == "" {
		return t, fmt.Errorf("%q is neither PATH nor NAME=PATH", bin)
	}
	if t.isReference = path == reference; t.isReference {
		t.Programs = map[string]string{}
		for _, program := range programs {
			t.Programs[program], err = os.Executable()
		}
	} else {
		t.Implementation, err = runner.Binary(path, programs...)
	}
	t.Name, t.flags = name, []string{"--bin", bin}
	return t, err
}

// applyAlias reads [BIN:]COMMAND=PATH. One of the language's own commands is
// given to one implementation only, or its passes would count for the others.
func (c cli) applyAlias(alias string, targets []target, programs []string) error {
	command, path, _ := strings.Cut(alias, "=")
	owner := ""
	if i := strings.LastIndexByte(command, ':'); i >= 0 {
		owner, command = command[:i], command[i+1:]
	}
	if command == "" || path == "" {
		return errors.New("write COMMAND=PATH")
	}
	if _, err := runner.Binary(path); err != nil {
		return err
	}
	isOwn := slices.Contains(programs, command)
	var owners []*target
	for i := range targets {
		if t := &targets[i]; (owner == "" || owner == t.Name) && !(isOwn && t.isReference) {
			owners = append(owners, t)
		}
	}
	switch {
	case len(owners) == 0:
		return errors.New("it applies to no --bin")
	case len(owners) > 1 && isOwn:
		return errors.New("say which --bin it belongs to, as in NAME:COMMAND=PATH")
	}
	for _, t := range owners {
		if sibling := t.Programs[command]; command == "xarpite" && sibling != "" {
			c.tell("--alias %s is not used: %s comes first", alias, sibling)
			continue
		}
		t.Programs[command], t.flags = path, append(t.flags, "--alias", alias)
	}
	return nil
}
