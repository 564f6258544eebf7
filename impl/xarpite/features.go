package xarpite

import (
	"slices"
	"strings"
	"sync"

	"github.com/xa-conform/xa-conform/impl/internal/feature"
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

	// The other fields are set only for builtins and methods.
	AliasOf          string // for an alias, the Name of the original
	Signature        string // a line for each form; "" for a constant
	MinArgs, MaxArgs int    // not counting a receiver; MaxArgs is -1 for no limit
}

// The values of Feature.Kind.
const (
	kindBuiltin  = "builtin"
	kindMethod   = "method"
	kindOperator = "operator"
	kindSyntax   = "syntax"
	kindOption   = "option"
)

// Features lists the builtins, methods and operators of this interpreter. The
// hooks of the built-in classes, such as INT::_+_, are listed only as their operators.
func Features() []Feature {
	var features []Feature
	for _, entry := range builtin.Entries() {
		f := Feature{
			Kind: kindBuiltin, Name: entry.Name, Network: entry.Network, Section: entry.Section, Pure: entry.Pure,
			AliasOf: entry.AliasOf, MinArgs: entry.MinArgs, MaxArgs: entry.MaxArgs,
		}
		switch entry.Kind {
		case builtin.Hook:
			continue
		case builtin.Method, builtin.Extension:
			f.Kind, f.Name = kindMethod, feature.Method(entry.Member)
			if _, key, isMethod := strings.Cut(f.AliasOf, "::"); isMethod {
				f.AliasOf = feature.Method(key) // without the class
			}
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
		features = append(features, Feature{Kind: kindOperator, Name: op.Name, Spelling: op.Spelling, Section: op.Section, Pure: true})
	}
	return features
}

// A featureSet holds features by their names.
type featureSet map[string]Feature

func (s featureSet) IsFeature(name string) bool { return s[name].Kind != "" }
func (s featureSet) IsBuiltin(name string) bool { return s[name].Kind == kindBuiltin }

var allFeatures = sync.OnceValue(func() featureSet {
	named := featureSet{}
	for _, f := range slices.Concat(Features(), Constructs()) {
		named[f.Name] = f
	}
	return named
})

// kindOf returns the Kind of the feature with a name, or "" if there is none.
func kindOf(name string) string { return allFeatures()[name].Kind }

// Unused returns the [Features] that none of the command lines uses. See [Uses].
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
		names = append(names, feature.Arguments)
	}
	if err == nil && in.script != nil {
		tree, err := outline.Parse(*in.script, syntax.Options{SpacedHash: in.apiVersion >= 5, Embedded: in.embedded}, allFeatures())
		if err != nil {
			tree = &Node{Uses: []string{feature.SyntaxError}}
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
			features = append(features, allFeatures()[name])
		}
	}
	return features
}

// optionsOf returns the options in argv, and the program's name if it is a feature.
// It does not use parseInvocation, which returns nothing for an invalid command line.
func optionsOf(argv []string) (names []string) {
	if kindOf(argv[0]) == kindOption {
		names = append(names, argv[0])
	}
	for i := 1; i < len(argv) && strings.HasPrefix(argv[i], "-") && kindOf(argv[i]) == kindOption; i++ {
		names = append(names, argv[i])
		switch argv[i] {
		case "--":
			return names
		case "-A", "-e", "-f":
			i++ // skip the option's value
		}
	}
	return names
}
