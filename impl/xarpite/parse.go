package xarpite

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/outline"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
)

// A Node is a part of a script, for tools that read or rewrite source text.
// It is declared as:
//
//	type Node struct {
//		Kind       string   // NumberNode, StringNode, and so on
//		Start, End int      // its range in the script, in bytes
//		Uses       []string // the Name of each Feature that it uses, not counting its children
//		Children   []*Node  // in source order
//	}
type Node = outline.Node

// The values of Node.Kind.
const (
	NumberNode    = outline.Number    // a number literal
	StringNode    = outline.String    // a string literal; its children are the embedded values
	RegexNode     = outline.Regex     // a regular expression literal
	NameNode      = outline.Name      // a variable or builtin that is read
	WordNode      = outline.Word      // any other name: a key, a label, a new variable, parameters
	BlockNode     = outline.Block     // round brackets, an indent block, or the whole script
	ArrayNode     = outline.Array     // an array literal
	ObjectNode    = outline.Object    // an object literal, with its parent if it has one
	ClosureNode   = outline.Closure   // the inside of (x => …)
	CallNode      = outline.Call      // f(…) or f[…]; its first child is f
	CommaNode     = outline.Comma     // a, b, …
	JumpNode      = outline.Jump      // !! a or label!! a
	OperationNode = outline.Operation // any other operator
)

// Parse returns the tree of a script, in API version 4 or 5. The root is a
// [BlockNode] for the whole script. Comments and line breaks have no nodes, and
// appear in the Uses of the root.
func Parse(script string, apiVersion int) (*Node, error) {
	return outline.Parse(script, syntax.Options{SpacedHash: apiVersion >= 5}, allFeatures())
}
