// Package outline turns the syntax tree of a script into a simpler tree, in which
// each node has its range in the source and the features that it uses. It
// implements xarpite.Parse and xarpite.Uses, and takes no part in running a script.
package outline

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/internal/feature"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
)

// A Node is a part of a script. The comment on its alias, xarpite.Node, repeats
// and explains the fields, since go doc does not show them for an alias.
type Node struct {
	Kind       string
	Start, End int
	Uses       []string
	Children   []*Node
}

// The kinds of Node.
const (
	Number    = "number"
	String    = "string"
	Regex     = "regex"
	Name      = "name"
	Word      = "word"
	Block     = "block"
	Array     = "array"
	Object    = "object"
	Closure   = "closure"
	Call      = "call"
	Comma     = "comma"
	Jump      = "jump"
	Operation = "operation"
)

// A Catalog knows the names of the features of the language.
type Catalog interface {
	IsFeature(name string) bool
	IsBuiltin(name string) bool
}

// A span is the range of a syntax node in the source, in bytes.
type span struct{ start, end int }

// An outliner turns a syntax tree into Nodes.
type outliner struct {
	src      string
	catalog  Catalog
	spans    map[syntax.Node]span
	declared []string        // the variables in scope
	methods  map[string]bool // the methods that the script has defined so far, as "::name"
}

// Parse returns the tree of a script.
func Parse(script string, options syntax.Options, catalog Catalog) (*Node, error) {
	o := &outliner{catalog: catalog, src: script, spans: map[syntax.Node]span{}, methods: map[string]bool{}}
	options.Span = func(n syntax.Node, start, end int) { o.spans[n] = span{start, end} }
	tree, err := syntax.Parse(script, options)
	if err != nil {
		return nil, err
	}
	root := &Node{Kind: Block, End: len(script)}
	o.statements(root, tree.Items)
	if !options.Embedded {
		o.layout(root)
	}
	o.keepFeatures(root)
	return root, nil
}

// keepFeatures removes the names that are not features from n and its
// descendants. They come from the script, as "::mine" does for a method of its own.
func (o *outliner) keepFeatures(n *Node) {
	n.Uses = slices.DeleteFunc(n.Uses, func(name string) bool { return !o.catalog.IsFeature(name) })
	for _, child := range n.Children {
		o.keepFeatures(child)
	}
}

// use adds name to the features of n. See keepFeatures for a name that is no feature.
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

// add converts nodes, and appends them to the children of parent.
func (o *outliner) add(parent *Node, nodes ...syntax.Node) {
	for _, n := range nodes {
		if _, missing := n.(*syntax.Empty); !missing {
			parent.Children = append(parent.Children, o.node(n))
		}
	}
}

// addWord is like add, but takes an identifier for a Word and not for a variable that is read.
func (o *outliner) addWord(parent *Node, n syntax.Node) {
	name, isName := n.(*syntax.Ident)
	if !isName {
		o.add(parent, n)
		return
	}
	word := &Node{Kind: Word, Start: o.spans[n].start, End: o.spans[n].end}
	o.identifier(word, name)
	parent.Children = append(parent.Children, word)
}

func (o *outliner) identifier(out *Node, n *syntax.Ident) {
	out.useIf(o.src[n.Pos()] == '`', feature.QuotedIdentifier)
	out.useIf(utf8.RuneCountInString(n.Name) < len(n.Name), feature.NonASCIIIdentifier)
	out.useIf(strings.HasPrefix(n.Name, "::"), feature.ExtensionFunction)
}

// scoped calls read, and then forgets the variables that it declared.
func (o *outliner) scoped(read func()) {
	outer := len(o.declared)
	read()
	o.declared = o.declared[:outer]
}

func (o *outliner) statements(out *Node, items []syntax.Node) {
	out.useIf(len(items) > 1, feature.SeveralStatements)
	o.scoped(func() { o.add(out, items...) })
}

// node converts n and its descendants.
func (o *outliner) node(n syntax.Node) *Node {
	known, hasSpan := o.spans[n]
	out := &Node{Kind: Operation, Start: known.start, End: known.end}
	o.describe(out, n)
	if !hasSpan {
		out.Start, out.End = n.Pos(), n.Pos()
		if len(out.Children) > 0 {
			out.Start = min(out.Start, out.Children[0].Start)
			out.End = max(out.End, out.Children[len(out.Children)-1].End)
		}
	}
	if hasSpan && o.src[out.Start] == ':' && out.Start != n.Pos() {
		out.useIf(len(out.Children) == 0 || out.Children[0].Start != out.Start, feature.PrefixColon)
	}
	return out
}

// describe sets the Kind, Uses and Children of out from n.
func (o *outliner) describe(out *Node, n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Ident:
		out.Kind = Name
		o.identifier(out, n)
		out.useIf(n.Name == "__", feature.ArgumentArray)
		out.useIf(o.isBuiltin(n.Name), n.Name)
	case *syntax.Number:
		o.number(out, n)
	case *syntax.String, *syntax.Template:
		o.text(out, n)
	case *syntax.Regex:
		out.Kind = Regex
		out.use(feature.RegexLiteral)
	case *syntax.Block:
		out.Kind = Block
		out.useIf(o.src[n.Pos()] == '(', feature.RoundBrackets)
		out.useIf(o.src[n.Pos()] == ':', feature.IndentBlock)
		o.statements(out, n.Items)
	case *syntax.Array:
		out.Kind = Array
		out.use(feature.ArrayLiteral)
		o.add(out, n.Items...)
	case *syntax.Object:
		o.object(out, n)
	case *syntax.Closure:
		out.Kind = Closure
		o.scoped(func() {
			for _, param := range n.Params {
				o.declared = append(o.declared, param.Name)
				out.useIf(param.Formula, feature.FormulaParameter)
			}
			o.statements(out, n.Body.Items)
		})
	case *syntax.Call:
		o.call(out, n)
	case *syntax.Prefix:
		out.use(feature.Prefix(n.Op))
		o.add(out, n.X)
		out.useIf(out.Children[0].Start < n.Pos(), feature.PostfixForm)
		if mounted, isLiteral := n.X.(*syntax.Object); isLiteral && n.Op == "@" {
			o.declared = append(o.declared, keysOf(mounted)...)
		}
	case *syntax.Postfix:
		out.use(feature.Postfix(n.Op))
		o.add(out, n.X)
	case *syntax.Binary:
		out.use(feature.Binary(n.Op))
		o.binary(out, n)
	case *syntax.Comparison:
		for _, link := range n.Links {
			out.use(feature.Binary(link.Op))
		}
		out.useIf(len(n.Links) > 1, feature.ComparisonChain)
		o.add(out, syntax.Children(n)...)
	case *syntax.Infix:
		out.useIf(n.Negated, feature.NegatedInfixCall)
		out.useIf(!n.Negated, feature.InfixCall)
		o.add(out, n.Left, n.Function, n.Right)
	case *syntax.Conditional:
		out.use(feature.Conditional)
		o.add(out, n.If, n.Then, n.Else)
	case *syntax.Comma:
		out.Kind = Comma
		out.use(feature.Comma)
		o.add(out, n.Items...)
	case *syntax.Jump:
		out.Kind = Jump
		out.useIf(n.Label == nil, feature.Throw)
		out.useIf(n.Label != nil, feature.Return)
		o.add(out, n.Value)
	}
}

func (o *outliner) isBuiltin(name string) bool {
	return o.catalog.IsBuiltin(name) && !slices.Contains(o.declared, name)
}

func (o *outliner) number(out *Node, n *syntax.Number) {
	out.Kind = Number
	out.useIf(strings.Contains(o.src[n.Pos():out.End], "_"), feature.DigitSeparator)
	if strings.Contains(n.Digits, ".") {
		out.use(feature.DecimalLiteral)
		return
	}
	out.useIf(n.Base == 10, feature.IntegerLiteral)
	out.useIf(n.Base == 16, feature.HexadecimalLiteral)
	size, _ := strconv.ParseInt(n.Digits, n.Base, 64) // on overflow, size is math.MaxInt64
	out.useIf(size > math.MaxInt32, feature.BigLiteral)
}

func (o *outliner) text(out *Node, n syntax.Node) {
	out.Kind = String
	_, isLiteral := o.spans[n] // false for the whole script under -E, which has no delimiters
	literal := ""
	if isLiteral {
		literal = o.src[n.Pos():out.End]
	}
	isTemplate := strings.HasPrefix(literal, `"`)
	out.useIf(isTemplate, feature.TemplateString)
	out.useIf(strings.HasPrefix(literal, "'"), feature.RawString)
	out.useIf(strings.HasPrefix(literal, "%>"), feature.EmbeddedString)
	from := n.Pos()
	for _, part := range syntax.Children(n) {
		if embedding, ok := part.(*syntax.Embedding); ok {
			out.useIf(isTemplate && strings.Contains(o.src[from:part.Pos()], `\`), feature.Escape)
			out.useIf(isTemplate, feature.Embedding)
			out.useIf(embedding.Format != nil, feature.Format)
			o.add(out, embedding.X)
			from = out.Children[len(out.Children)-1].End
		}
	}
	out.useIf(isTemplate && strings.Contains(o.src[from:out.End], `\`), feature.Escape)
}

func (o *outliner) object(out *Node, n *syntax.Object) {
	out.Kind = Object
	out.use(feature.ObjectLiteral)
	if n.Parent != nil {
		out.use(feature.ChildObject)
		o.add(out, n.Parent)
	}
	for _, key := range keysOf(n) {
		o.methods["::"+strings.TrimPrefix(key, "::")] = true
		out.use(feature.Hook(key))
		out.useIf(key == "_::_", feature.FallbackMethod)
		out.useIf(strings.HasPrefix(key, "::"), feature.ExtensionFunction)
	}
	o.scoped(func() {
		for _, item := range n.Items {
			if key, ok := keyOf(item, ":="); ok {
				out.use(feature.DeclarationInObject)
				o.declared = append(o.declared, key)
			}
		}
		o.add(out, n.Items...)
	})
}

// keyOf returns the name or string on the left of n, if n is a binary operation with one of ops.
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
	out.Kind = Call
	out.useIf(n.Partial, feature.PartialCall)
	out.useIf(!n.Partial, feature.Call)
	for _, arg := range n.Args {
		_, named := keyOf(arg, ":")
		_, closure := arg.(*syntax.Closure)
		out.useIf(named, feature.NamedArgument)
		out.useIf(closure, feature.ClosureArgument)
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
		out.useIf(!rightIsName, feature.FunctionAsMethod)
		if rightIsName && !o.methods["::"+right.Name] && !slices.Contains(o.declared, "::"+right.Name) {
			out.use(feature.Method(right.Name))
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
		out.useIf(n.Op == "=" && left.Kind == Call, feature.AssignmentToCall)
		out.useIf(n.Op == "=" && slices.Contains(left.Uses, feature.Property), feature.AssignmentToProperty)
		out.useIf(n.Op == "!?" && len(handler) == 1 && handler[0].Kind == Closure, feature.CaughtValue)
	}
}

// declare adds n, the left side of := or of an arrow, as a Word, and puts its
// variables in scope. The commas and brackets in n do not count as operators.
func (o *outliner) declare(out *Node, n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Ident:
		o.declared = append(o.declared, n.Name)
		o.addWord(out, n)
		return
	case *syntax.Prefix:
		out.useIf(n.Op == `\`, feature.DelegatedVariable)
	case *syntax.Call:
		out.use(feature.FormulaParameter)
	}
	whole := o.extent(n)
	whole.Kind = Word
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

// extent returns a Node that has only the Start and End of n.
func (o *outliner) extent(n syntax.Node) *Node {
	if known, hasSpan := o.spans[n]; hasSpan {
		return &Node{Start: known.start, End: known.end}
	}
	out := &Node{Start: n.Pos(), End: n.Pos()}
	if children := syntax.Children(n); len(children) > 0 {
		out.Start = min(out.Start, o.extent(children[0]).Start)
		out.End = max(out.End, o.extent(children[len(children)-1]).End)
	}
	return out
}

// layout records on root whether the script has comments and line breaks. The
// syntax tree has neither, so layout erases the literals and names from a copy of
// the source, and searches the rest.
func (o *outliner) layout(root *Node) {
	between := []byte(o.src)
	var erase func(n *Node)
	erase = func(n *Node) {
		switch n.Kind {
		case Number, String, Regex, Name, Word:
			clear(between[n.Start:n.End])
		}
		for _, child := range n.Children {
			if n.Kind == String {
				copy(between[child.Start:child.End], o.src[child.Start:])
			}
			erase(child)
		}
	}
	erase(root)
	rest := strings.ReplaceAll(string(between), "$#", "")
	root.useIf(strings.Contains(rest, "#") || strings.Contains(rest, "//"), feature.LineComment)
	root.useIf(strings.Contains(rest, "/*"), feature.BlockComment)
	root.useIf(strings.ContainsAny(rest, "\r\n"), feature.LineBreak)
}
