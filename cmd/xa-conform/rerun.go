package main

import (
	"slices"

	"github.com/spf13/pflag"
)

// rerunFlags are the flags that can change a result, so a rerun command must repeat
// them. --bin and --alias are not listed, because each target has its own.
var rerunFlags = []string{"env", "files", "fence", "encoding", "dialect", "one-shell", "keep-going", "baseline", "strict", "timeout"}

// rerunPrefix returns the first words of a rerun command: the command that a report
// prints under a failure, to run only that example on t again.
func (r *runCommand) rerunPrefix(t target) []string {
	words := append([]string{"xa-conform"}, t.flags...)
	r.flags.Visit(func(flag *pflag.Flag) {
		if !slices.Contains(rerunFlags, flag.Name) {
			return
		}
		values := []string{flag.Value.String()}
		if list, isList := flag.Value.(pflag.SliceValue); isList {
			values = list.GetSlice()
		}
		for _, value := range values {
			words = append(words, "--"+flag.Name+"="+value)
		}
	})
	return words
}
