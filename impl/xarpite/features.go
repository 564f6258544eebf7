package xarpite

import (
	"slices"
	"strings"
	"sync"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/builtin"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/outline"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
)

// A Feature is a part of the language that an example can exercise.
type Feature struct {
	Kind    string // "builtin", "method", "operator", "syntax" or "option"
	Name    string // unique, such as "SUM", "BLOB.of", "::push", "a + b" or "raw string"
	Network bool   // it cannot be used without a network

	Spelling string // as a script has it, such as "SUM", "::push" or "+"
	Section  string // of the English specification, as "page.md#anchor"
	Pure     bool   // it is deterministic, and reaches nothing outside the script
	OnlyAPI  int    // the one API version that has it, or 0 for all

	// The rest describes builtins and methods.
	AliasOf          string // the Name that it is another spelling of
	Signature        string // a line for each form; "" for a constant
	MinArgs, MaxArgs int    // not counting a receiver; MaxArgs is -1 for no limit
}

// Features lists the builtins, methods and operators of this interpreter. The
// hooks of the built-in classes are left out: each is its operator.
func Features() []Feature {
	var features []Feature
	for _, entry := range builtin.Entries() {
		f := Feature{
			Kind: "builtin", Name: entry.Name, Network: entry.Network, Section: entry.Section, Pure: entry.Pure,
			AliasOf: entry.AliasOf, MinArgs: entry.MinArgs, MaxArgs: entry.MaxArgs,
		}
		switch entry.Kind {
		case builtin.Hook:
			continue
		case builtin.Method, builtin.Extension:
			f.Kind, f.Name = "method", "::"+entry.Member
			f.AliasOf = f.AliasOf[max(0, strings.Index(f.AliasOf, "::")):]
		}
		if !entry.Constant {
			f.Signature = entry.Signature
		}
		if len(entry.APIVersions) == 1 {
			f.OnlyAPI = entry.APIVersions[0]
		}
		f.Spelling = f.Name
		features = append(features, f)
	}
	for _, op := range syntax.Operators() {
		features = append(features, Feature{Kind: "operator", Name: op.Name, Spelling: op.Spelling, Section: op.Section, Pure: true})
	}
	return features
}

var featureNamed = sync.OnceValue(func() map[string]*Feature {
	named := map[string]*Feature{}
	for _, f := range slices.Concat(Features(), Constructs()) {
		named[f.Name] = &f
	}
	return named
})

// Unused returns the [Features] that no command line [Uses].
func Unused(commandLines [][]string) []Feature {
	used := map[string]bool{}
	for _, argv := range commandLines {
		for _, f := range Uses(argv) {
			used[f.Name] = true
		}
	}
	return slices.DeleteFunc(Features(), func(f Feature) bool { return used[f.Name] })
}

// Uses returns the [Features] and [Constructs] of a command line, each once.
// Nothing is run, and a script that is in a file is not read. A name that the
// script declares is not the builtin, and an alias counts under its own name.
func Uses(argv []string) []Feature {
	if len(argv) == 0 {
		return nil
	}
	names := optionsOf(argv)
	in, err := parseInvocation(argv[0], argv[1:])
	if err == nil && len(in.args) > 0 {
		names = append(names, "arguments")
	}
	if err == nil && in.script != nil {
		tree, err := outline.Parse(*in.script, syntax.Options{SpacedHash: in.apiVersion >= 5, Embedded: in.embedded}, kindOf)
		if err != nil {
			tree = &Node{Uses: []string{"syntax error"}}
		}
		for pending := []*Node{tree}; len(pending) > 0; pending = append(pending[1:], pending[0].Children...) {
			names = append(names, pending[0].Uses...)
		}
	}
	var features []Feature
	seen := map[string]bool{}
	for _, name := range names {
		if !seen[name] {
			seen[name] = true
			features = append(features, *featureNamed()[name])
		}
	}
	return features
}

// optionsOf reads even a command line that is refused, which uses its options too.
func optionsOf(argv []string) (names []string) {
	if kindOf(argv[0]) == "option" {
		names = append(names, argv[0])
	}
	for i := 1; i < len(argv) && strings.HasPrefix(argv[i], "-") && kindOf(argv[i]) == "option"; i++ {
		names = append(names, argv[i])
		switch argv[i] {
		case "--":
			return names
		case "-A", "-e", "-f":
			i++
		}
	}
	return names
}

// kindOf returns the Kind of a feature, or "" for any other name.
func kindOf(name string) string {
	if f := featureNamed()[name]; f != nil {
		return f.Kind
	}
	return ""
}

// A Node is a part of a script, for tools that read or rewrite source text. It
// has a Kind, a Start and an End in bytes, the names of the features that it
// Uses itself, and its Children in source order.
type Node = outline.Node

// Parse returns the tree of a script, in API version 4 or 5. The root is a
// block without brackets, and it uses the comments and line breaks.
func Parse(script string, apiVersion int) (*Node, error) {
	return outline.Parse(script, syntax.Options{SpacedHash: apiVersion >= 5}, kindOf)
}
