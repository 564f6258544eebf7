package generate

import (
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// symbolsForLiteral maps the Kind of a literal node to the nonterminals that can
// replace it. A name that is listed twice is twice as likely.
var symbolsForLiteral = map[string][]string{
	xarpite.NumberNode: {"int", "count", "count", "index", "double"},
	xarpite.StringNode: {"string", "string", "char"},
	xarpite.RegexNode:  {"regex"},
	xarpite.ArrayNode:  {"array"},
	xarpite.ObjectNode: {"object"},
	xarpite.CommaNode:  {"stream", "numbers", "strings"},
}

// A mutation is a way to change a script.
type mutation int

const (
	replaceLiteral mutation = iota
	editLiteral
	crossover // replace a node by a subexpression of another script
	swapSiblings
	removeNode
	changeOperator
	wrapNode
	insertSpace
)

// mutations is the list to pick from. The two mutations of literals are three times
// as likely as the others, since their result most often runs without an error.
var mutations = []mutation{
	replaceLiteral, replaceLiteral, replaceLiteral, editLiteral, editLiteral, editLiteral,
	crossover, swapSiblings, removeNode, changeOperator, wrapNode, insertSpace,
}

var (
	// wrappers are the formats for wrapNode.
	wrappers = []string{"[%s]", "(%s,)", "(%s | _)", "&(%s)", "(-> (%s))()", "(%s ?: 0)"}

	// spaces are the white space, comments and separators for insertSpace.
	spaces = []string{" ", "  ", "\t", "\n", "\n  ", " \n\n", "/**/", " /* /* ) */ */ ", " # ;\n", " // '\n", ";"}
)

// mutate makes one random change to a script. It may copy a subexpression of the
// script donor into it.
func (w scriptWriter) mutate(script, donor string, apiVersion int) string {
	nodes := nodesOf(script, apiVersion)
	if len(nodes) < 2 { // invalid, or only a root
		return script
	}
	n := pick(w, nodes[1:])
	literal := n
	if literals := slices.DeleteFunc(nodes, func(n *node) bool { return symbolsForLiteral[n.Kind] == nil }); len(literals) > 0 {
		literal = pick(w, literals)
	}
	switch pick(w, mutations) {
	case replaceLiteral:
		symbol := pick(w, append([]string{"any"}, symbolsForLiteral[literal.Kind]...))
		depth := pick(w, []int{0, 1})
		return literal.replacedBy(w.operand(symbol, depth))
	case editLiteral:
		return literal.replacedBy(w.editLiteral(literal))
	case crossover:
		sources := append(nodesOf(donor, apiVersion), n) // with n, since donor may have no nodes
		return n.replacedBy(bracketed(pick(w, sources).text()))
	case swapSiblings:
		return w.swapWithSibling(n)
	case removeNode:
		return pick(w, removals(n))
	case changeOperator:
		return w.changeOperator(n)
	case wrapNode:
		return n.replacedBy(fmt.Sprintf(pick(w, wrappers), n.text()))
	default: // insertSpace
		at := pick(w, []int{n.Start, n.End})
		return script[:at] + pick(w, spaces) + script[at:]
	}
}

// editLiteral returns the text of a literal with a small change.
func (w scriptWriter) editLiteral(n *node) string {
	text := n.text()
	if value, err := strconv.Atoi(text); err == nil {
		// These values look for off-by-one errors. value + 1 is twice as likely as each other one.
		nearby := []int{max(0, value-1), value + 1, value + 1, value + 2, 0}
		return strconv.Itoa(pick(w, nearby))
	}
	at := w.innerOffset(text)
	_, size := utf8.DecodeRuneInString(text[at:])
	switch {
	case w.chance(deleteCharacter):
		return text[:at] + text[at+size:]
	case n.Kind == xarpite.StringNode:
		return text[:at] + w.expression("text", 0) + text[at:]
	case n.Kind == xarpite.RegexNode:
		return text[:at] + w.expression(pick(w, []string{"atom", "repeat"}), 0) + text[at:]
	}
	return text[:at+size] + text[at:] // duplicate one character
}

// innerOffset returns a random byte offset between two characters of text, or 0 if there is none.
func (w scriptWriter) innerOffset(text string) int {
	var offsets []int
	for at := range text {
		offsets = append(offsets, at)
	}
	if len(offsets) < 2 {
		return 0
	}
	return pick(w, offsets[1:])
}

// swapWithSibling returns the script with n and another child of its parent exchanged.
func (w scriptWriter) swapWithSibling(n *node) string {
	a, b := n.Node, pick(w, n.parent.Children)
	if a.Start > b.Start {
		a, b = b, a
	}
	if a.End > b.Start { // n itself was picked
		return n.script
	}
	s := n.script
	return s[:a.Start] + s[b.Start:b.End] + s[a.End:b.Start] + s[a.Start:a.End] + s[b.End:]
}

// changeOperator returns the script with n changed. The name of a builtin becomes
// that of another builtin, a binary operation gets another operator, and any other
// node gets a prefix operator.
func (w scriptWriter) changeOperator(n *node) string {
	builtins := w.grammar[builtinCall].builtins
	if i := slices.IndexFunc(builtins, func(f xarpite.Feature) bool { return f.Name == n.text() }); i >= 0 && n.Kind == xarpite.NameNode {
		// Builtins that are close in the list take similar arguments.
		const maxDistance = 3
		nearby := builtins[max(i-maxDistance, 0):min(i+maxDistance+1, len(builtins))]
		return n.replacedBy(pick(w, nearby).Name)
	}
	if n.Kind == xarpite.OperationNode && len(n.Children) == 2 && n.Children[0].End <= n.Children[1].Start {
		return n.script[:n.Children[0].End] + " " + w.expression("infix", 0) + " " + n.script[n.Children[1].Start:]
	}
	return n.replacedBy(w.expression("prefix", 0) + bracketed(n.text()))
}

// typos are inserted into a script. "" means that a character is deleted instead,
// and is three times as likely as each other typo.
var typos = []string{"", "", "", ")", "(", "]", "\"", "\\", "\n", ".", "$", "=", ",", "_", "`", "/*", "1"}

// endings are appended to a truncated script. "" is twice as likely as each other one.
var endings = []string{"", "", "\n", ".", " ", "\\"}

// addSyntaxError makes a typo in a script or truncates it, and returns a call of XA
// on the result. Unlike a syntax error in the script itself, one inside XA can be
// caught.
func (w scriptWriter) addSyntaxError(script string) string {
	at := w.innerOffset(script)
	before, typo, after := script[:at], pick(w, typos), script[at:]
	if w.chance(truncateScript) {
		// Join puts every script in brackets, so only a script inside XA tests how the
		// parser handles the end of its input.
		return "XA(" + quoted(before+pick(w, endings)) + ")"
	}
	if typo == "" {
		_, size := utf8.DecodeRuneInString(after)
		after = after[size:]
	}
	return "XA(" + quoted(before+typo+after) + ")"
}
