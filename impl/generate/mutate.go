package generate

import (
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// kindsLike maps a kind of literal node to the kinds of the grammar that can replace it.
var kindsLike = map[string][]string{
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
	graft // replace a node by a part of another script
	swapSiblings
	removeNode
	changeOperator
	wrapNode
	insertSpace
)

// mutations favours those of literals, which most often leave a script that runs.
var mutations = []mutation{
	replaceLiteral, replaceLiteral, replaceLiteral, editLiteral, editLiteral, editLiteral,
	graft, swapSiblings, removeNode, changeOperator, wrapNode, insertSpace,
}

var (
	wrappers = []string{"[%s]", "(%s,)", "(%s | _)", "&(%s)", "(-> (%s))()", "(%s ?: 0)"}
	spaces   = []string{" ", "  ", "\t", "\n", "\n  ", " \n\n", "/**/", " /* /* ) */ */ ", " # ;\n", " // '\n", ";"}
)

// mutate makes one random change to a script. It may copy a part of donor into it.
func (w writer) mutate(script, donor string, apiVersion int) string {
	nodes := nodesOf(script, apiVersion)
	if len(nodes) < 2 { // invalid, or only a root
		return script
	}
	n := pick(w, nodes[1:])
	literal := n
	if literals := slices.DeleteFunc(nodes, func(n *node) bool { return kindsLike[n.Kind] == nil }); len(literals) > 0 {
		literal = pick(w, literals)
	}
	switch pick(w, mutations) {
	case replaceLiteral:
		kindName := pick(w, append([]string{"any"}, kindsLike[literal.Kind]...))
		return literal.replacedBy(w.operand(kindName, pick(w, []int{0, 1})))
	case editLiteral:
		return literal.replacedBy(w.editLiteral(literal))
	case graft:
		parts := append(nodesOf(donor, apiVersion), n)
		return n.replacedBy(bracketed(pick(w, parts).text()))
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
func (w writer) editLiteral(n *node) string {
	text := n.text()
	if value, err := strconv.Atoi(text); err == nil {
		return strconv.Itoa(pick(w, []int{max(0, value-1), value + 1, value + 1, value + 2, 0}))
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
	return text[:at+size] + text[at:] // the character at that offset twice
}

// innerOffset returns a random byte offset between two characters of text, or 0 if there is none.
func (w writer) innerOffset(text string) int {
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
func (w writer) swapWithSibling(n *node) string {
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

// changeOperator returns the script with another builtin or binary operator in n.
// If n is neither, it gets a prefix operator.
func (w writer) changeOperator(n *node) string {
	builtins := w.grammar[builtinCall].builtins
	if i := slices.IndexFunc(builtins, func(f xarpite.Feature) bool { return f.Name == n.text() }); i >= 0 && n.Kind == xarpite.NameNode {
		// Builtins that are close in the list take similar arguments.
		const maxDistance = 3
		nearby := builtins[max(i-maxDistance, 0):min(i+maxDistance+1, len(builtins))]
		return n.replacedBy(pick(w, nearby).Name)
	}
	if n.Kind == xarpite.OperationNode && len(n.Children) == 2 && n.Children[0].End <= n.Children[1].Start {
		return n.script[:n.Children[0].End] + " " + w.expression("sign", 0) + " " + n.script[n.Children[1].Start:]
	}
	return n.replacedBy(w.expression("prefix", 0) + bracketed(n.text()))
}

// typos are inserted into a script. The empty one deletes a character instead.
var typos = []string{"", "", "", ")", "(", "]", "\"", "\\", "\n", ".", "$", "=", ",", "_", "`", "/*", "1"}

// endings are appended to a script that is cut short.
var endings = []string{"", "", "\n", ".", " ", "\\"}

// addSyntaxError makes a typo in a script or cuts it short, and returns a call of XA
// on the result. Unlike a syntax error in the script itself, one inside XA can be
// caught.
func (w writer) addSyntaxError(script string) string {
	at := w.innerOffset(script)
	before, typo, after := script[:at], pick(w, typos), script[at:]
	if w.chance(cutScript) {
		// Other programs run inside brackets, so only these test the end of a script.
		return "XA(" + quoted(before+pick(w, endings)) + ")"
	}
	if typo == "" {
		_, size := utf8.DecodeRuneInString(after)
		after = after[size:]
	}
	return "XA(" + quoted(before+typo+after) + ")"
}
