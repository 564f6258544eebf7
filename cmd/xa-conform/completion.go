package main

import (
	"errors"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/spec"
)

const completionHelp = `Usage: xa-conform completion bash|zsh|fish

Prints the script that completes xa-conform's subcommands, flags, pages and
features. Put one of these lines in your shell's start-up file:

  source <(xa-conform completion bash)
  source <(xa-conform completion zsh)     (below the call of compinit)
  xa-conform completion fish | source
`

// completionScripts holds the script for each shell. A script gets its candidates
// from the hidden command `xa-conform completion words WORD...`. The shell itself
// completes file names.
var completionScripts = map[string]string{
	"bash": `_xa_conform() {
  local IFS=$'\n'
  COMPREPLY=($(xa-conform completion words "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _xa_conform xa-conform
`,
	"zsh": `#compdef xa-conform
_xa_conform() {
  local -a found
  found=(${(f)"$(xa-conform completion words "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
compdef _xa_conform xa-conform
`,
	"fish": `complete -c xa-conform -a '(xa-conform completion words (commandline -opc)[2..] (commandline -ct) 2>/dev/null)'
`,
}

func setupCompletion(c cli, flags *pflag.FlagSet) action {
	flags.SetInterspersed(false) // The words to complete may look like flags. Do not parse them.
	return func(args []string) (int, error) {
		if len(args) > 0 && args[0] == "words" {
			var out lineBuffer
			for _, word := range c.complete(args[1:]) {
				out.add("%s", word)
			}
			return succeeded, c.print(&out)
		}
		if len(args) != 1 || completionScripts[args[0]] == "" {
			return 0, errors.New("completion needs one of bash, zsh and fish")
		}
		_, err := io.WriteString(c.stdout, completionScripts[args[0]])
		return succeeded, err
	}
}

// complete returns the completions of the last word of a command line.
func (c cli) complete(words []string) []string {
	if len(words) == 0 {
		words = []string{""}
	}
	before, partial := words[:len(words)-1], words[len(words)-1]
	// bash splits --flag=value into three words. Ignore the "=".
	if partial == "=" {
		partial = ""
	}
	before = slices.DeleteFunc(slices.Clone(before), func(word string) bool { return word == "=" })
	candidates := c.candidates(before, partial)
	return slices.DeleteFunc(candidates, func(word string) bool { return !strings.HasPrefix(word, partial) })
}

// candidates returns the words that can follow the words in before. partial is the
// word being typed. If it starts with "-", the candidates are flags. The caller
// removes the candidates that do not start with partial.
func (c cli) candidates(before []string, partial string) (words []string) {
	name, previous := "run", ""
	if len(before) > 0 {
		previous = before[len(before)-1]
		if _, isSubcommand := subcommands()[before[0]]; isSubcommand {
			name = before[0]
		}
	}
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	subcommands()[name].setup(c, flags) // only to declare the flags
	flag := flags.Lookup(strings.TrimPrefix(previous, "--"))
	isFlagValue := strings.HasPrefix(previous, "--") && flag != nil && takesValue(flag)

	switch {
	case isFlagValue:
		return valuesOf(name, flag.Name)
	case strings.HasPrefix(partial, "-"):
		flags.VisitAll(func(flag *pflag.Flag) { words = append(words, "--"+flag.Name) })
		return append(words, "--help")
	case len(before) == 0 || previous == "help":
		return slices.Sorted(maps.Keys(subcommands()))
	case name == "show":
		return showArguments()
	case previous == "completion":
		return slices.Sorted(maps.Keys(completionScripts))
	case previous == "exec":
		return []string{"dosato", "flc", "paraphrase", "xa", "xarpite"}
	}
	return nil
}

// valuesOf returns the possible values of a flag, or nil if there is no fixed list.
func valuesOf(subcommand, flag string) []string {
	switch {
	case flag == "format" && subcommand == "list":
		return []string{"text", "json"}
	case flag == "format":
		return reports.Formats()
	case flag == "dialect":
		return spec.Dialects()
	case flag == "lang":
		return []string{"en", "ja"}
	}
	return nil
}

// showArguments returns the completions for the show subcommand: the names of pages
// and builtins. It leaves out operators, because they need quoting in the shell.
func showArguments() (words []string) {
	pages, _ := spec.Embedded() // The tests of package spec check that this does not fail.
	for _, page := range pages {
		words = append(words, strings.TrimSuffix(path.Base(page.File), ".md"))
	}
	for _, feature := range xarpite.Features() {
		if feature.Kind == "builtin" {
			words = append(words, feature.Name)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}
