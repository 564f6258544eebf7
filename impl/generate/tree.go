package generate

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// A node is an xarpite.Node with its parent and the text of the whole script.
type node struct {
	*xarpite.Node
	parent *node
	script string
}

// nodesOf returns the nodes of a script in breadth-first order, so the root is first.
// It returns nil if the script has a syntax error.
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

// uses reports whether n uses a feature, not counting its children.
func (n *node) uses(feature string) bool { return slices.Contains(n.Uses, feature) }

// isWithin reports whether n is in the subtree that starts at ancestor, including ancestor itself.
func (n *node) isWithin(ancestor *node) bool {
	for n != nil && n != ancestor {
		n = n.parent
	}
	return n != nil
}

// isExpression reports whether n is below the root and can be replaced by any expression.
func (n *node) isExpression() bool {
	return n.Kind != xarpite.WordNode && n.Kind != xarpite.ClosureNode && n.parent != nil
}

// bracketed returns an expression in round brackets, unless it can be the operand
// of any operator without them.
func bracketed(text string) string {
	root, err := xarpite.Parse(text, defaultAPI)
	lowPrecedenceKinds := []string{xarpite.OperationNode, xarpite.CommaNode, xarpite.JumpNode}
	if err == nil && len(root.Children) == 1 && !slices.Contains(lowPrecedenceKinds, root.Children[0].Kind) {
		return text
	}
	return "(" + text + ")"
}

// quoted returns a string literal whose value is text.
func quoted(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "\n", `\n`).Replace(text) + `"`
}
