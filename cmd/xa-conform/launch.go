package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
)

// launchFlags holds the flags that say how examples are started.
type launchFlags struct {
	flags   *pflag.FlagSet
	env     []string
	files   string
	timeout time.Duration
	jobs    int
}

func declareLaunchFlags(flags *pflag.FlagSet) *launchFlags {
	l := &launchFlags{flags: flags}
	flags.StringArrayVar(&l.env, "env", nil, "pass the environment variable `NAME[=VALUE]` to examples")
	flags.StringVar(&l.files, "files", "", "copy the contents of `DIR` into the working directory of each example")
	flags.DurationVar(&l.timeout, "timeout", runner.DefaultTimeout, "stop an example after `TIME`")
	flags.IntVar(&l.jobs, "jobs", 0, "run `N` examples at a time (default: number of CPUs + 1; twice as many for the reference)")
	return l
}

// runner returns a new Runner with the settings of these flags.
func (l *launchFlags) runner(c cli) (runner.Runner, error) {
	var r runner.Runner
	err := l.applyTo(&r, c)
	return r, err
}

// applyTo validates the flags and copies them into r. For --env NAME without a
// value, it takes the value from the environment of c.
func (l *launchFlags) applyTo(r *runner.Runner, c cli) error {
	switch {
	case l.timeout <= 0:
		return errors.New("--timeout must be positive")
	case l.flags.Changed("jobs") && l.jobs < 1:
		return errors.New("--jobs must be at least 1")
	}
	r.Timeout = l.timeout
	r.Jobs = l.jobs
	r.Files = l.files
	for _, variable := range l.env {
		name, _, hasValue := strings.Cut(variable, "=")
		switch inherited := c.getenv(name); {
		case name == "":
			return fmt.Errorf("--env %s: write NAME or NAME=VALUE", variable)
		case hasValue:
			r.Env = append(r.Env, variable)
		case inherited != "":
			r.Env = append(r.Env, name+"="+inherited)
		default:
			c.tell("--env %s has no effect: the variable is empty or not set", name)
		}
	}
	return nil
}
