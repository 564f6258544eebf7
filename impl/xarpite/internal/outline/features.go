// Package outline finds the features that each part of a script uses. It serves
// tools, and takes no part in running a script.
package outline

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
)

// A Node is a part of a script, for tools that read or rewrite source text.
type Node struct {
	// Kind is "number", "string", "regex", "name" (which is read), "word" (a
	// name that is not: a key, a label, a new variable), "block", "array",
	// "object", "closure", "call", "comma", "jump" or "operation".
	Kind       string
	Start, End int      // in bytes
	Uses       []string // the names of the features that it uses itself
	Children   []*Node  // in source order; a string's are its embedded values
}

// An outliner turns a syntax tree into Nodes.
type outliner struct {
	src      string
	kindOf   func(name string) string
	spans    map[syntax.Node][2]int
	declared []string        // the variables in scope
	methods  map[string]bool // the script's own, so far, as "::name"
}

// Parse returns the tree of a script. kindOf gives the kind of the feature with a
// name, such as "builtin", or "" if there is none.
func Parse(script string, options syntax.Options, kindOf func(name string) string) (*Node, error) {
	o := &outliner{kindOf: kindOf, src: script, spans: map[syntax.Node][2]int{}, methods: map[string]bool{}}
	options.Span = func(n syntax.Node, start, end int) { o.spans[n] = [2]int{start, end} }
	tree, err := syntax.Parse(script, options)
	if err != nil {
		return nil, err
	}
	root := &Node{Kind: "block", End: len(script)}
	o.statements(root, tree.Items)
	if !options.Embedded {
		o.layout(root)
	}
	o.keepFeatures(root)
	return root, nil
}

// keepFeatures drops the names that are not those of features.
func (o *outliner) keepFeatures(n *Node) {
	n.Uses = slices.DeleteFunc(n.Uses, func(name string) bool { return o.kindOf(name) == "" })
	for _, child := range n.Children {
		o.keepFeatures(child)
	}
}

// use notes what may be a feature.
func (n *Node) use(name string) {
	if !slices.Contains(n.Uses, name) {
		n.Uses = append(n.Uses, name)
	}
}

func (n *Node) useIf(condition bool, name string) {
	if condition {
		n.use(name)
	}
}

// add outlines nodes as children of parent.
func (o *outliner) add(parent *Node, nodes ...syntax.Node) {
	for _, n := range nodes {
		if _, missing := n.(*syntax.Empty); !missing {
			parent.Children = append(parent.Children, o.node(n))
		}
	}
}

// addWord is add for a place where a name stands for itself.
func (o *outliner) addWord(parent *Node, n syntax.Node) {
	name, isName := n.(*syntax.Ident)
	if !isName {
		o.add(parent, n)
		return
	}
	word := &Node{Kind: "word", Start: o.spans[n][0], End: o.spans[n][1]}
	o.identifier(word, name)
	parent.Children = append(parent.Children, word)
}

func (o *outliner) identifier(out *Node, n *syntax.Ident) {
	out.useIf(o.src[n.Pos()] == '`', "quoted identifier")
	out.useIf(utf8.RuneCountInString(n.Name) < len(n.Name), "non-ASCII identifier")
	out.useIf(strings.HasPrefix(n.Name, "::"), "extension function")
}

// scoped forgets the variables that are declared within read.
func (o *outliner) scoped(read func()) {
	outer := len(o.declared)
	read()
	o.declared = o.declared[:outer]
}

func (o *outliner) statements(out *Node, items []syntax.Node) {
	out.useIf(len(items) > 1, "several statements")
	o.scoped(func() { o.add(out, items...) })
}

func (o *outliner) node(n syntax.Node) *Node {
	span, spanned := o.spans[n]
	out := &Node{Kind: "operation", Start: span[0], End: span[1]}
	o.describe(out, n)
	if !spanned {
		out.Start, out.End = n.Pos(), n.Pos()
		if len(out.Children) > 0 {
			out.Start = min(out.Start, out.Children[0].Start)
			out.End = max(out.End, out.Children[len(out.Children)-1].End)
		}
	}
	if spanned && o.src[out.Start] == ':' && out.Start != n.Pos() {
		out.useIf(len(out.Children) == 0 || out.Children[0].Start != out.Start, "prefix colon")
	}
	return out
}

func (o *outliner) describe(out *Node, n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Ident:
		out.Kind = "name"
		o.identifier(out, n)
		out.useIf(n.Name == "__", "argument array")
		out.useIf(o.isBuiltin(n.Name), n.Name)
	case *syntax.Number:
		o.number(out, n)
	case *syntax.String, *syntax.Template:
		o.text(out, n)
	case *syntax.Regex:
		out.Kind = "regex"
		out.use("regex literal")
	case *syntax.Block:
		out.Kind = "block"
		out.useIf(o.src[n.Pos()] == '(', "round brackets")
		out.useIf(o.src[n.Pos()] == ':', "indent block")
		o.statements(out, n.Items)
	case *syntax.Array:
		out.Kind = "array"
		out.use("array literal")
		o.add(out, n.Items...)
	case *syntax.Object:
		o.object(out, n)
	case *syntax.Closure:
		out.Kind = "closure"
		o.scoped(func() {
			for _, param := range n.Params {
				o.declared = append(o.declared, param.Name)
				out.useIf(param.Formula, "formula parameter")
			}
			o.statements(out, n.Body.Items)
		})
	case *syntax.Call:
		o.call(out, n)
	case *syntax.Prefix:
		out.use(n.Op + "a")
		o.add(out, n.X)
		out.useIf(out.Children[0].Start < n.Pos(), "postfix form")
		if mounted, isLiteral := n.X.(*syntax.Object); isLiteral && n.Op == "@" {
			o.declared = append(o.declared, keysOf(mounted)...)
		}
	case *syntax.Postfix:
		out.use("a" + n.Op)
		o.add(out, n.X)
	case *syntax.Binary:
		out.use("a " + n.Op + " b")
		o.binary(out, n)
	case *syntax.Comparison:
		for _, link := range n.Links {
			out.use("a " + link.Op + " b")
		}
		out.useIf(len(n.Links) > 1, "comparison chain")
		o.add(out, syntax.Children(n)...)
	case *syntax.Infix:
		out.useIf(n.Negated, "a !f b")
		out.useIf(!n.Negated, "a f b")
		o.add(out, n.Left, n.Function, n.Right)
	case *syntax.Conditional:
		out.use("a ? b : c")
		o.add(out, n.If, n.Then, n.Else)
	case *syntax.Comma:
		out.Kind = "comma"
		out.use("a , b")
		o.add(out, n.Items...)
	case *syntax.Jump:
		out.Kind = "jump"
		out.useIf(n.Label == nil, "!! a")
		out.useIf(n.Label != nil, "label!! a")
		o.add(out, n.Value)
	}
}

func (o *outliner) isBuiltin(name string) bool {
	return o.kindOf(name) == "builtin" && !slices.Contains(o.declared, name)
}

func (o *outliner) number(out *Node, n *syntax.Number) {
	out.Kind = "number"
	out.useIf(strings.Contains(o.src[n.Pos():out.End], "_"), "digit separator")
	if strings.Contains(n.Digits, ".") {
		out.use("decimal literal")
		return
	}
	out.useIf(n.Base == 10, "integer literal")
	out.useIf(n.Base == 16, "hexadecimal literal")
	size, _ := strconv.ParseInt(n.Digits, n.Base, 64) // too many digits give the greatest
	out.useIf(size > math.MaxInt32, "BIG literal")
}

func (o *outliner) text(out *Node, n syntax.Node) {
	out.Kind = "string"
	_, isLiteral := o.spans[n] // as the whole script of -E is not
	literal := ""
	if isLiteral {
		literal = o.src[n.Pos():out.End]
	}
	isTemplate := strings.HasPrefix(literal, `"`)
	out.useIf(isTemplate, "template string")
	out.useIf(strings.HasPrefix(literal, "'"), "raw string")
	out.useIf(strings.HasPrefix(literal, "%>"), "embedded string")
	from := n.Pos()
	for _, part := range syntax.Children(n) {
		if embedding, ok := part.(*syntax.Embedding); ok {
			out.useIf(isTemplate && strings.Contains(o.src[from:part.Pos()], `\`), "escape")
			out.useIf(isTemplate, "embedding")
			out.useIf(embedding.Format != nil, "format")
			o.add(out, embedding.X)
			from = out.Children[len(out.Children)-1].End
		}
	}
	out.useIf(isTemplate && strings.Contains(o.src[from:out.End], `\`), "escape")
}

func (o *outliner) object(out *Node, n *syntax.Object) {
	out.Kind = "object"
	out.use("object literal")
	if n.Parent != nil {
		out.use("a{b}")
		o.add(out, n.Parent)
	}
	for _, key := range keysOf(n) {
		o.methods["::"+strings.TrimPrefix(key, "::")] = true
		out.use("hook " + key)
		out.useIf(key == "_::_", "fallback method")
		out.useIf(strings.HasPrefix(key, "::"), "extension function")
	}
	o.scoped(func() {
		for _, item := range n.Items {
			if key, ok := keyOf(item, ":="); ok {
				out.use("declaration in an object")
				o.declared = append(o.declared, key)
			}
		}
		o.add(out, n.Items...)
	})
}

// keyOf returns the constant on the left of n, if its operator is one of ops.
func keyOf(n syntax.Node, ops ...string) (string, bool) {
	if entry, ok := n.(*syntax.Binary); ok && slices.Contains(ops, entry.Op) {
		switch key := entry.Left.(type) {
		case *syntax.Ident:
			return key.Name, true
		case *syntax.String:
			return key.Text, true
		}
	}
	return "", false
}

func keysOf(n *syntax.Object) (keys []string) {
	for _, item := range n.Items {
		if key, ok := keyOf(item, ":", ":="); ok {
			keys = append(keys, key)
		}
	}
	return keys
}

func (o *outliner) call(out *Node, n *syntax.Call) {
	out.Kind = "call"
	out.useIf(n.Partial, "a[b]")
	out.useIf(!n.Partial, "a(b)")
	for _, arg := range n.Args {
		_, named := keyOf(arg, ":")
		_, closure := arg.(*syntax.Closure)
		out.useIf(named, "named argument")
		out.useIf(closure, "closure argument")
	}
	o.add(out, syntax.Children(n)...)
}

func (o *outliner) binary(out *Node, n *syntax.Binary) {
	right, rightIsName := n.Right.(*syntax.Ident)
	switch n.Op {
	case ".", "?.", "!:":
		if class, ok := n.Left.(*syntax.Ident); ok && rightIsName && n.Op != "!:" && o.isBuiltin(class.Name) {
			out.use(class.Name + "." + right.Name)
		}
		o.add(out, n.Left)
		o.addWord(out, n.Right)
	case "::", "?::":
		o.add(out, n.Left)
		o.addWord(out, n.Right)
		out.useIf(!rightIsName, "function as a method")
		if rightIsName && !o.methods["::"+right.Name] && !slices.Contains(o.declared, "::"+right.Name) {
			out.use("::" + right.Name)
		}
	case ":":
		o.addWord(out, n.Left)
		o.add(out, n.Right)
	case ":=":
		o.declare(out, n.Left)
		o.add(out, n.Right)
	case "->", "=>":
		o.scoped(func() {
			o.declare(out, n.Left)
			o.add(out, n.Right)
		})
	default:
		o.add(out, n.Left, n.Right)
		left, handler := out.Children[0], out.Children[1].Children
		out.useIf(n.Op == "=" && left.Kind == "call", "assignment to a call")
		out.useIf(n.Op == "=" && slices.Contains(left.Uses, "a . b"), "assignment to a property")
		out.useIf(n.Op == "!?" && len(handler) == 1 && handler[0].Kind == "closure", "caught value")
	}
}

// declare reads the left side of := or of an arrow, whose commas and brackets
// are no operators.
func (o *outliner) declare(out *Node, n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Ident:
		o.declared = append(o.declared, n.Name)
		o.addWord(out, n)
		return
	case *syntax.Prefix:
		out.useIf(n.Op == `\`, "delegated variable")
	case *syntax.Call:
		out.use("formula parameter")
	}
	whole := o.extent(n)
	whole.Kind = "word"
	inner := &Node{}
	for _, child := range syntax.Children(n) {
		if _, missing := child.(*syntax.Empty); !missing {
			o.declare(inner, child)
		}
	}
	whole.Uses = inner.Uses
	whole.Children = inner.Children
	out.Children = append(out.Children, whole)
}

// extent returns a node with the range of n, and nothing else.
func (o *outliner) extent(n syntax.Node) *Node {
	if span, spanned := o.spans[n]; spanned {
		return &Node{Start: span[0], End: span[1]}
	}
	out := &Node{Start: n.Pos(), End: n.Pos()}
	if children := syntax.Children(n); len(children) > 0 {
		out.Start = min(out.Start, o.extent(children[0]).Start)
		out.End = max(out.End, o.extent(children[len(children)-1]).End)
	}
	return out
}

// layout finds the comments and line breaks, which lie between the tokens.
func (o *outliner) layout(root *Node) {
	between := []byte(o.src)
	var blank func(n *Node)
	blank = func(n *Node) {
		switch n.Kind {
		case "number", "string", "regex", "name", "word":
			clear(between[n.Start:n.End])
		}
		for _, child := range n.Children {
			if n.Kind == "string" {
				copy(between[child.Start:child.End], o.src[child.Start:])
			}
			blank(child)
		}
	}
	blank(root)
	rest := strings.ReplaceAll(string(between), "$#", "")
	root.useIf(strings.Contains(rest, "#") || strings.Contains(rest, "//"), "line comment")
	root.useIf(strings.Contains(rest, "/*"), "block comment")
	root.useIf(strings.ContainsAny(rest, "\r\n"), "line break")
}
