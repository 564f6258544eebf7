package xarpite

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/builtin"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
)

// A Feature is a part of the language that an example can exercise.
type Feature struct {
	Kind    string // "builtin", "method" or "operator"
	Name    string // such as "SUM", "BLOB.of", "::push" or "a + b"
	Network bool   // it cannot be used without a network
}

// Features lists the builtins, methods and operators of this interpreter. The
// hooks of the built-in classes are left out: each is its operator.
func Features() []Feature {
	var features []Feature
	for _, entry := range builtin.Entries() {
		switch _, method, isMethod := strings.Cut(entry.Name, "::"); {
		case !isMethod:
			features = append(features, Feature{"builtin", entry.Name, entry.Network})
		case !strings.Contains(method, "_"):
			features = append(features, Feature{"method", "::" + method, entry.Network})
		}
	}
	for _, name := range syntax.Operators() {
		features = append(features, Feature{Kind: "operator", Name: name})
	}
	return features
}

// Unused returns the [Features] that the script of no command line mentions.
// Nothing is run, and a script that is in a file or does not parse mentions none.
func Unused(commandLines [][]string) []Feature {
	used := map[string]bool{}
	for _, argv := range commandLines {
		for _, name := range mentions(argv) {
			used[name] = true
		}
	}
	return slices.DeleteFunc(Features(), func(f Feature) bool { return used[f.Name] })
}

func mentions(argv []string) []string {
	in, err := parseInvocation(argv[0], argv[1:])
	if err != nil || in.script == nil {
		return nil
	}
	tree, err := syntax.Parse(*in.script, syntax.Options{SpacedHash: in.apiVersion >= 5, Embedded: in.embedded})
	if err != nil {
		return nil
	}
	var names []string
	for pending := []syntax.Node{tree}; len(pending) > 0; pending = pending[1:] {
		names = append(names, syntax.OperatorsOf(pending[0])...)
		name, below := mention(pending[0])
		if pending = append(pending, below...); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// mention returns the builtin or method that n names, and the nodes below it,
// leaving out names that are only keys or new variables.
func mention(n syntax.Node) (name string, below []syntax.Node) {
	switch n := n.(type) {
	case *syntax.Ident:
		return n.Name, nil
	case *syntax.Binary:
		left, leftIsName := n.Left.(*syntax.Ident)
		right, rightIsName := n.Right.(*syntax.Ident)
		switch {
		case rightIsName && strings.HasSuffix(n.Op, "::"):
			return "::" + right.Name, []syntax.Node{n.Left}
		case rightIsName && leftIsName && n.Op == ".":
			return left.Name + "." + right.Name, []syntax.Node{n.Left}
		case rightIsName && (n.Op == "." || n.Op == "?." || n.Op == "!:"):
			return "", []syntax.Node{n.Left}
		case leftIsName && (n.Op == ":" || n.Op == ":=" || n.Op == "=>"), n.Op == "->":
			return "", []syntax.Node{n.Right}
		}
	}
	return "", syntax.Children(n)
}
