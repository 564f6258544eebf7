package explore

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/xa-conform/xa-conform/impl/generate"
	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// defaultAPI is the API version of xa without -A.
const defaultAPI = 4

// A trait is a property of a program that a bug can depend on.
type trait struct {
	kind    traitKind
	name    string
	section string // of the specification, as "page.md#anchor"; "" if it has none of its own
}

type traitKind int

const (
	featureTrait traitKind = iota // an xarpite.Feature, or an element of a format specifier such as $%5d
	patternTrait                  // a construct inside a regular expression
	operandTrait                  // an unusual operand, which many builtins handle with shared code
)

var featuresByName = sync.OnceValue(func() map[string]xarpite.Feature {
	byName := map[string]xarpite.Feature{}
	for _, f := range slices.Concat(xarpite.Features(), xarpite.Constructs()) {
		byName[f.Name] = f
	}
	return byName
})

// traitOfFeature returns the trait for the named feature. For an alias, the trait
// gets the name of the original feature.
func traitOfFeature(name string) trait {
	f := featuresByName()[name]
	if f.AliasOf != "" {
		name = f.AliasOf
	}
	return trait{featureTrait, name, f.Section}
}

// traitsOf returns the traits of p, without the features that nearly every program has.
func traitsOf(p *generate.Program) (traits []trait) {
	for _, name := range p.Features() {
		traits = append(traits, traitOfFeature(name))
	}
	return append(traits, nonFeatureTraits(p.Script(), p.Mode())...)
}

// nonLiteralTraits returns the traits of a shrunk program without the features of its
// literals. If the bug were in a literal, the program would have shrunk to that literal.
func nonLiteralTraits(p *generate.Program) []trait {
	root, err := xarpite.Parse(p.Script(), p.Mode())
	if err != nil || len(root.Children) == 1 && len(root.Children[0].Children) == 0 {
		return traitsOf(p)
	}
	var ofLiterals []trait
	for n := range nodesOf(root) {
		if len(n.Children) == 0 && slices.Contains([]string{xarpite.NumberNode, xarpite.StringNode, xarpite.RegexNode}, n.Kind) || isEmptyStream(n) {
			for _, name := range n.Uses {
				ofLiterals = append(ofLiterals, traitOfFeature(name))
			}
		}
	}
	return without(traitsOf(p), ofLiterals)
}

// receiverPages maps a kind of literal to the page that specifies the operations on it.
var receiverPages = map[string]string{
	xarpite.ArrayNode: "array.md", xarpite.ObjectNode: "object.md", xarpite.StringNode: "string.md", xarpite.RegexNode: "regex.md",
}

// receiversOf returns a trait for each call or operator whose left operand is a literal,
// such as "a(b) on array". The specification describes such a feature once for each type.
func receiversOf(script string) (traits []trait) {
	root, err := xarpite.Parse(script, defaultAPI)
	if err != nil {
		return nil
	}
	for n := range nodesOf(root) {
		if (n.Kind != xarpite.CallNode && n.Kind != xarpite.OperationNode) || len(n.Children) == 0 || len(n.Uses) == 0 {
			continue
		}
		if kind := n.Children[0].Kind; receiverPages[kind] != "" {
			traits = append(traits, trait{operandTrait, n.Uses[0] + " on " + kind, receiverPages[kind]})
		} else if isStreamLiteral(n.Children[0]) {
			traits = append(traits, trait{operandTrait, n.Uses[0] + " on stream", "stream.md"})
		}
	}
	return traits
}

// nodesOf yields root and its descendants.
func nodesOf(root *xarpite.Node) iter.Seq[*xarpite.Node] {
	return func(yield func(*xarpite.Node) bool) {
		for queue := []*xarpite.Node{root}; len(queue) > 0 && yield(queue[0]); {
			queue = append(queue[1:], queue[0].Children...)
		}
	}
}

// A textTrait is a trait that a pattern finds in the source text of a node.
type textTrait struct {
	trait
	nodeKind string
	pattern  *regexp.Regexp
}

// inRegex, inFormat and operand make the entries of textTraits.

func inRegex(name, anchor, pattern string) textTrait {
	return textTrait{trait{patternTrait, name, "regex.md#" + anchor}, xarpite.RegexNode, regexp.MustCompile(pattern)}
}

func inFormat(name, anchor, pattern string) textTrait {
	return textTrait{trait{featureTrait, name, "format.md#" + anchor}, xarpite.StringNode, regexp.MustCompile(`\$%` + pattern)}
}

func operand(name, nodeKind, pattern string) textTrait {
	return textTrait{trait{operandTrait, name, ""}, nodeKind, regexp.MustCompile(pattern)}
}

// textTraits tell apart the bugs within one feature. The patterns only have to be
// right for short programs, and a mistake costs no more than a poor heading or
// grouping, so they do not parse a regular expression properly.
var textTraits = []textTrait{
	inRegex("choice", "classes-repetition-and-choice", `[^\\]\|`),
	inRegex("star", "classes-repetition-and-choice", `[^\\]\*`),
	inRegex("plus", "classes-repetition-and-choice", `[^\\]\+`),
	inRegex("optional", "classes-repetition-and-choice", `[^\\(*+?}]\?`),
	inRegex("count", "classes-repetition-and-choice", `\{\d`),
	inRegex("category", "classes-repetition-and-choice", `\\[pP]`),
	inRegex("lazy repetition", "classes-repetition-and-choice", `[^\\][*+?}]\?`),
	inRegex("character class", "classes-repetition-and-choice", `[^\\]\[`),
	inRegex("negated class", "classes-repetition-and-choice", `[^\\]\[\^`),
	inRegex("class escape", "classes-repetition-and-choice", `\\[dDsSwW]`),
	inRegex("dot", "classes-repetition-and-choice", `[^\\]\.`),
	inRegex("anchor", "anchors", `[^\\\[]\^|[^\\]\$`),
	inRegex("word boundary", "anchors", `\\[bB]`),
	inRegex("repeated group", "repeated-groups", `[^\\]\)[*+?{]`),
	inRegex("look-around", "look-around", `\(\?<?[=!]`),
	inRegex("back-reference", "back-references", `\\[1-9k]`),
	inRegex("non-ASCII pattern", "text-beyond-ascii", `[^[:ascii:]]|\\u`),
	inRegex("flag g", "g-every-match", `/\w*g\w*$`),
	inRegex("flag i", "i-ignore-case", `/\w*i\w*$`),
	inRegex("flag m", "m-multiple-lines", `/\w*m\w*$`),

	inFormat("decimal format", "d-decimal-integer", `[-+ \d.]*d`),
	inFormat("hexadecimal format", "x-and-x-hexadecimal-integer", `[-+ \d.]*[xX]`),
	inFormat("fraction format", "f-decimal-fraction", `[-+ \d.]*f`),
	inFormat("string format", "s-string", `[-+ \d.]*s`),
	inFormat("format flag", "flags", `[-+ 0]`),
	inFormat("format width", "width", `[-+ 0]*[1-9]`),
	inFormat("format precision", "rounding", `[-+ \d]*\.`),

	operand("fraction", xarpite.NumberNode, `\.\d*[1-9]`),
	operand("large integer", xarpite.NumberNode, `^\d{10}`),
	operand("NaN", xarpite.OperationNode, `^0 ?/ ?0$`),
	operand("infinity", xarpite.OperationNode, `^-?[1-9]\d* ?/ ?0$`),
	operand("non-ASCII text", xarpite.StringNode, `[^[:ascii:]]|\\u`),
	operand("surrogate", xarpite.StringNode, `[\x{10000}-\x{10FFFF}]|\\u[dD][89a-fA-F]`),
	operand("thrown value", xarpite.JumpNode, `^!!`),
	{trait{operandTrait, "regex as a hook", "regex.md#other-spellings"}, xarpite.OperationNode, regexp.MustCompile("^`[^`]*` *: */")},
}

var (
	wrongArgumentCount = trait{operandTrait, "wrong number of arguments", "function.md#arguments"}
	streamAsReceiver   = trait{operandTrait, "stream as a receiver", "method.md#methods-of-a-stream"}
	streamAsOperand    = trait{operandTrait, "stream as a left operand", "stream.md#other-operators-on-a-stream"}
)

// nonFeatureTraits returns, each once, the traits of a script that are not an xarpite.Feature:
// those in textTraits, wrongArgumentCount, streamAsReceiver and streamAsOperand.
func nonFeatureTraits(script string, apiVersion int) (traits []trait) {
	root, err := xarpite.Parse(script, apiVersion)
	if err != nil {
		return nil
	}
	addIf := func(condition bool, t trait) {
		if condition && !slices.Contains(traits, t) {
			traits = append(traits, t)
		}
	}
	for n := range nodesOf(root) {
		for _, t := range textTraits {
			addIf(n.Kind == t.nodeKind && t.pattern.MatchString(script[n.Start:n.End]), t.trait)
		}
		addIf(isStreamOperation(n), streamAsOperand)
		if n.Kind != xarpite.CallNode || len(n.Children) == 0 || !strings.HasSuffix(script[:n.End], ")") {
			continue
		}
		callee, count := n.Children[0], len(n.Children)-1
		// An empty argument, as in F(;1), has no node, so count may be too low.
		mayHaveEmptyArgument := strings.Contains(script[callee.End:n.End], ";")
		for _, name := range callee.Uses {
			if f := featuresByName()[name]; f.Signature != "" {
				addIf(count < f.MinArgs && !mayHaveEmptyArgument || f.MaxArgs >= 0 && count > f.MaxArgs, wrongArgumentCount)
				addIf(len(callee.Children) > 0 && isStreamLiteral(callee.Children[0]), streamAsReceiver)
			}
		}
	}
	return traits
}

// isStreamOperation reports whether n applies arithmetic, a call or a property access to a stream literal.
func isStreamOperation(n *xarpite.Node) bool {
	if len(n.Children) == 0 || !isStreamLiteral(n.Children[0]) {
		return false
	}
	return n.Kind == xarpite.CallNode || slices.ContainsFunc(n.Uses, func(name string) bool {
		return slices.Contains([]string{"+", "-", "*", "/", ".", "+=", "-=", "++", "--"}, featuresByName()[name].Spelling)
	})
}

// isStreamLiteral reports whether n is the empty stream, or a comma in brackets.
func isStreamLiteral(n *xarpite.Node) bool {
	return isEmptyStream(n) || n.Kind == xarpite.BlockNode && len(n.Children) == 1 && n.Children[0].Kind == xarpite.CommaNode
}

func isEmptyStream(n *xarpite.Node) bool {
	return n.Kind == xarpite.NameNode && len(n.Uses) == 1 && traitOfFeature(n.Uses[0]).name == "EMPTY"
}
