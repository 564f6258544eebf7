// Package syntax turns Xarpite source into a tree of [Node]s.
//
// [Parse] is a recursive-descent parser with no separate lexer. expression.go
// handles operators by precedence, factor.go and strings.go their operands, and
// space.go comments and line ends. The grammar needs backtracking in three
// places, which are listed in the parser struct. Each remembers its failures, as
// plain backtracking would take exponential time.
//
// The parser accepts some trees that are not valid, such as an assignment to a
// number. Package compile rejects those.
package syntax

// A Node is a part of a program. Pos is the byte offset of the token that an
// error in it should point at: its operator or opening bracket, if it has one.
type Node interface{ Pos() int }

// At is embedded in every node to carry its position.
type At int

func (at At) Pos() int { return int(at) }

type (
	// Empty is a missing item, such as the one after a final semicolon.
	Empty struct{ At }

	Ident struct {
		At
		Name string
	}

	// Number is a literal without its underscores and its H# prefix.
	Number struct {
		At
		Digits string
		Base   int
	}

	// String is constant text, in WTF-8.
	String struct {
		At
		Text string
	}

	// Template is a string whose parts are Strings and Embeddings.
	Template struct {
		At
		Parts []Node
	}

	// Embedding is a value inside a Template. Format is nil for a plain one.
	Embedding struct {
		At
		Format *Format
		X      Node
	}

	Regex struct {
		At
		Pattern, Flags string
	}

	// Block is a compound statement: a script, round brackets or an indent block.
	Block struct {
		At
		Items []Node
	}

	Array struct {
		At
		Items []Node
	}

	// Object is an object literal. Parent is nil unless one stands before it.
	Object struct {
		At
		Parent Node
		Items  []Node
	}

	// Closure is `params => body` filling a pair of brackets.
	Closure struct {
		At
		Params        []Param
		Body          *Block
		HasSpareComma bool // one that does not stand between two Params
	}

	// Call is callee(args), or callee[args] if it is Partial.
	Call struct {
		At
		Callee  Node
		Partial bool
		Args    []Node
	}

	// Prefix is an operator before its operand, or the same written as x.op.
	Prefix struct {
		At
		Op string
		X  Node
	}

	// Postfix is x++, x--, x.[] or x.{}.
	Postfix struct {
		At
		Op string
		X  Node
	}

	Binary struct {
		At
		Op          string
		Left, Right Node
	}

	// Comparison is a chain: First, then each link against the one before it.
	Comparison struct {
		At
		First Node
		Links []Link
	}

	// Infix is `left f right` or `left !f right`.
	Infix struct {
		At
		Function    *Ident
		Negated     bool
		Left, Right Node
	}

	Conditional struct {
		At
		If, Then, Else Node
	}

	// Comma is a stream of its items.
	Comma struct {
		At
		Items         []Node
		HasSpareComma bool // one that does not stand between two Items
	}

	// Jump is `label!! value`, or a throw if Label is nil.
	Jump struct {
		At
		Label *Ident
		Value Node
	}
)

// A Link is one operator of a Comparison with its right operand.
type Link struct {
	At
	Op    string
	Right Node
}

// A Param is a parameter. One written `name()` takes its argument by formula.
type Param struct {
	Name    string
	Formula bool
}

// Format is the `%-08.2f` of a formatted embedding.
type Format struct {
	Left, Plus, Space, Zero bool
	Width                   int
	Precision               int // -1 if there is none
	Verb                    byte
}

// Children returns the nodes directly below n, in source order.
func Children(n Node) []Node {
	switch n := n.(type) {
	case *Template:
		return n.Parts
	case *Embedding:
		return []Node{n.X}
	case *Block:
		return n.Items
	case *Array:
		return n.Items
	case *Object:
		if n.Parent == nil {
			return n.Items
		}
		return append([]Node{n.Parent}, n.Items...)
	case *Closure:
		return n.Body.Items
	case *Call:
		return append([]Node{n.Callee}, n.Args...)
	case *Prefix:
		return []Node{n.X}
	case *Postfix:
		return []Node{n.X}
	case *Binary:
		return []Node{n.Left, n.Right}
	case *Comparison:
		children := []Node{n.First}
		for _, link := range n.Links {
			children = append(children, link.Right)
		}
		return children
	case *Infix:
		return []Node{n.Left, n.Function, n.Right}
	case *Conditional:
		return []Node{n.If, n.Then, n.Else}
	case *Comma:
		return n.Items
	case *Jump:
		return []Node{n.Value}
	}
	return nil
}
