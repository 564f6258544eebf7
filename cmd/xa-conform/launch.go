package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
)

// launchFlags say how an implementation is started, in any subcommand that starts one.
type launchFlags struct {
	flags   *pflag.FlagSet
	env     []string
	files   string
	timeout time.Duration
	jobs    int
}

func declareLaunchFlags(flags *pflag.FlagSet) *launchFlags {
	l := &launchFlags{flags: flags}
	flags.StringArrayVar(&l.env, "env", nil, "pass the variable `NAME[=VALUE]` to examples")
	flags.StringVar(&l.files, "files", "", "copy the contents of `DIR` into each example's directory")
	flags.DurationVar(&l.timeout, "timeout", runner.DefaultTimeout, "end an example after `TIME`")
	flags.IntVar(&l.jobs, "jobs", 0, "run `N` examples at a time (default: processors + 1, or twice that on the reference)")
	return l
}

func (l *launchFlags) runner(c cli) (runner.Runner, error) {
	r := runner.Runner{Timeout: l.timeout, Jobs: l.jobs, Files: l.files}
	switch {
	case l.timeout <= 0:
		return r, errors.New("--timeout must be positive")
	case l.flags.Changed("jobs") && l.jobs < 1:
		return r, errors.New("--jobs must be at least 1")
	}
	for _, variable := range l.env {
		name, _, hasValue := strings.Cut(variable, "=")
		switch own := c.getenv(name); {
		case name == "":
			return r, fmt.Errorf("--env %s: write NAME or NAME=VALUE", variable)
		case hasValue:
			r.Env = append(r.Env, variable)
		case own != "":
			r.Env = append(r.Env, name+"="+own)
		default:
			c.tell("--env %s passes nothing: it is not set", name)
		}
	}
	return r, nil
}
