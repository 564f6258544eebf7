package generate

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// A node is a part of a script that knows its place.
type node struct {
	*xarpite.Node
	parent *node
	script string
}

// nodesOf lists a script's nodes, the root first, or none if it has a syntax error.
func nodesOf(script string, apiVersion int) []*node {
	root, err := xarpite.Parse(script, apiVersion)
	if err != nil {
		return nil
	}
	nodes := []*node{{Node: root, script: script}}
	for i := 0; i < len(nodes); i++ {
		for _, child := range nodes[i].Children {
			nodes = append(nodes, &node{child, nodes[i], script})
		}
	}
	return nodes
}

func (n *node) text() string { return n.script[n.Start:n.End] }

// replacedBy returns the whole script with text in n's place.
func (n *node) replacedBy(text string) string { return n.script[:n.Start] + text + n.script[n.End:] }

// uses reports whether n itself uses one of the features. A nil node uses none.
func (n *node) uses(features ...string) bool {
	return n != nil && slices.ContainsFunc(features, func(name string) bool { return slices.Contains(n.Uses, name) })
}

func (n *node) isWithin(outer *node) bool {
	for n != nil && n != outer {
		n = n.parent
	}
	return n != nil
}

func (n *node) isExpression() bool { return n.Kind != "word" && n.Kind != "closure" && n.parent != nil }

// bracketed makes text safe to put in the place of any expression.
func bracketed(text string) string {
	if isAtom(text) {
		return text
	}
	return "(" + text + ")"
}

// quoted writes text as a string literal.
func quoted(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "\n", `\n`).Replace(text) + `"`
}
