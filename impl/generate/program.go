package generate

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/internal/feature"
)

// The API versions of Xarpite.
const (
	defaultAPI = 4
	nextAPI    = 5 // chosen by -A 5
)

// A Program is a script on which every implementation must agree, together with
// its API version and its output on the reference.
type Program struct {
	script       string
	apiVersion   int
	features     []string
	fails        bool
	output       string // when it runs alone; if it fails, what it printed before the error
	joinedOutput string // when it runs in a script made by Generator.Join
}

// String returns the script, preceded by "-A 5 " if it needs that option.
func (p *Program) String() string { return strings.Join(p.argv(p.script)[1:], " ") }

// Script returns the source text of the program.
func (p *Program) Script() string { return p.script }

// Mode returns the program's API version, 4 or 5. [Generator.Join] needs programs
// of the same API version.
func (p *Program) Mode() int { return p.apiVersion }

// Features returns the sorted names of the features that the program uses. Very
// common ones, such as integer literals, are left out unless it uses no others.
func (p *Program) Features() []string { return p.features }

// IsRefused reports whether the program ends in an error on the reference.
func (p *Program) IsRefused() bool { return p.fails }

// JoinedOutput returns the program's expected output in a command line from
// [Generator.Join]. Compare it with the program's element of [Generator.Split].
func (p *Program) JoinedOutput() string { return p.joinedOutput }

// argv returns the command line that runs script in the API version of p.
func (p *Program) argv(script string) []string {
	if p.apiVersion == defaultAPI {
		return []string{"xa", script}
	}
	return []string{"xa", feature.APIVersionOption, strconv.Itoa(p.apiVersion), script}
}

// parseArgv is the inverse of Program.argv. It reads `xa SCRIPT`, `xa -A 4 SCRIPT`
// and `xa -A 5 SCRIPT`.
func parseArgv(argv []string) (script string, apiVersion int, ok bool) {
	if len(argv) == 2 {
		return argv[1], defaultAPI, true
	}
	if len(argv) == 4 && argv[1] == feature.APIVersionOption {
		apiVersion, _ = strconv.Atoi(argv[2])
		return argv[3], apiVersion, apiVersion == defaultAPI || apiVersion == nextAPI
	}
	return "", 0, false
}

// exampleHandlers are the error handlers that Program.Examples appends to a failing
// script, since the text of an error is unspecified. The first shows that there was
// an error. The second shows whether it was a native error or a thrown value.
var exampleHandlers = []string{` !? "error"`, " !? (e => e ?= ERROR)"}

// Examples yields command lines that run the program alone, each with its output
// on the reference. A program that succeeds has one. A program that fails has two,
// which catch the error: one prints "error", and the other prints whether the error
// is a native one.
func (p *Program) Examples() iter.Seq2[[]string, string] {
	return func(yield func([]string, string) bool) {
		if !p.fails {
			yield(p.argv(p.script), p.output)
			return
		}
		for _, handler := range exampleHandlers {
			script := p.caughtBy(handler)
			output, err := run(script, p.apiVersion)
			if err == nil && !yield(p.argv(script), output) {
				return
			}
		}
	}
}

// caughtBy appends a handler to the script, and adds the brackets that are needed
// for the handler to cover the whole script.
func (p *Program) caughtBy(handler string) string {
	for _, operand := range []string{p.script, "(" + p.script + ")"} {
		nodes := nodesOf(operand+handler, p.apiVersion)
		if len(nodes) == 0 || len(nodes[0].Children) != 1 {
			continue
		}
		if catch := nodes[1]; catch.uses(feature.Catch) && catch.Children[0].End == len(operand) {
			return operand + handler
		}
	}
	return "(\n" + p.script + "\n)" + handler // the script may end in a line comment
}

// commonFeatures are used by so many programs that they say little about any one.
var commonFeatures = []string{
	feature.IntegerLiteral, feature.TemplateString, feature.RawString, feature.ArrayLiteral, feature.ObjectLiteral,
	feature.RoundBrackets, feature.SeveralStatements,
	feature.Call, feature.Comma, feature.Declaration, feature.Lambda, feature.Entry,
	feature.Empty, feature.Null, feature.True, feature.False,
}

// distinctiveFeatures computes Program.Features. An alias counts as the feature that
// it is an alias of.
func (g *Generator) distinctiveFeatures(nodes []*node, apiVersion int) []string {
	var all []string
	for _, n := range nodes {
		for _, name := range n.Uses {
			if original := g.features[name].AliasOf; original != "" {
				name = original
			}
			all = append(all, name)
		}
	}
	if apiVersion != defaultAPI {
		all = append(all, feature.APIVersionOption)
	}
	slices.Sort(all)
	all = slices.Compact(all)
	distinctive := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return slices.Contains(commonFeatures, name) })
	if len(distinctive) == 0 {
		return all
	}
	return distinctive
}
