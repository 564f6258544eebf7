package generate

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// kindsLike says what may stand for a node and still make sense.
var kindsLike = map[string][]string{
	"number": {"int", "count", "count", "index", "double"}, "string": {"string", "string", "char"}, "regex": {"regex"},
	"array": {"array"}, "object": {"object"}, "comma": {"stream", "numbers", "strings"},
}

var oddSpaces = []string{" ", "  ", "\t", "\n", "\n  ", " \n\n", "/**/", " /* /* ) */ */ ", " # ;\n", " // '\n", ";"}

// mutate makes one change to a script. donor is another, to take parts from.
func (w writer) mutate(script, donor string, apiVersion int) string {
	nodes := nodesOf(script, apiVersion)
	if len(nodes) < 2 {
		return script
	}
	n := pick(w, nodes[1:])
	leaves := slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return kindsLike[n.Kind] == nil })
	if len(leaves) == 0 {
		leaves = append(leaves, n)
	}
	switch leaf := pick(w, leaves); w.IntN(12) {
	case 0, 1, 2:
		return leaf.replacedBy(w.operand(pick(w, append(kindsLike[leaf.Kind], "any")), w.IntN(2)))
	case 3, 4, 5:
		return leaf.replacedBy(w.nudge(leaf))
	case 6:
		parts := append(nodesOf(donor, apiVersion), n)
		return n.replacedBy(bracketed(pick(w, parts).text()))
	case 7:
		return w.swap(n)
	case 8:
		return pick(w, append(removals(n), script))
	case 9:
		return w.changeOperator(n)
	case 10:
		return n.replacedBy(strings.Replace(pick(w, []string{"[§]", "(§,)", "(§ | _)", "&(§)", "(-> (§))()", "(§ ?: 0)"}), "§", n.text(), 1))
	}
	at := pick(w, []int{n.Start, n.End})
	return script[:at] + pick(w, oddSpaces) + script[at:]
}

// nudge makes a small change within a literal.
func (w writer) nudge(n *node) string {
	text := n.text()
	if value, err := strconv.Atoi(text); err == nil {
		return strconv.Itoa(max(0, value+pick(w, []int{-1, 1, 1, 2, -value})))
	}
	at := w.boundary(text)
	_, size := utf8.DecodeRuneInString(text[at:])
	switch {
	case w.percent(30):
		return text[:at] + text[at+size:]
	case n.Kind == "string":
		return text[:at] + w.write("text", 0) + text[at:]
	case n.Kind == "regex":
		return text[:at] + w.write(pick(w, []string{"atom", "repeat"}), 0) + text[at:]
	}
	return text[:at] + text[at:at+size] + text[at:]
}

// boundary returns a place between two characters, past the first if there are several.
func (w writer) boundary(text string) int {
	var places []int
	for at := range text {
		places = append(places, at)
	}
	if len(places) < 2 {
		return 0
	}
	return pick(w, places[1:])
}

func (w writer) swap(n *node) string {
	a, b := n.Node, pick(w, n.parent.Children)
	if a.Start > b.Start {
		a, b = b, a
	}
	if a.End > b.Start {
		return n.script
	}
	s := n.script
	return s[:a.Start] + s[b.Start:b.End] + s[a.End:b.Start] + s[a.Start:a.End] + s[b.End:]
}

// changeOperator puts another builtin or sign in the place of n's.
func (w writer) changeOperator(n *node) string {
	if n.Kind == "name" {
		builtins := w.grammar["call"].builtins
		if i := slices.IndexFunc(builtins, func(f xarpite.Feature) bool { return f.Name == n.text() }); i >= 0 {
			neighbour := min(max(i+w.IntN(7)-3, 0), len(builtins)-1) // the table keeps like with like
			return n.replacedBy(builtins[neighbour].Name)
		}
	}
	if n.Kind != "operation" || len(n.Children) != 2 || n.Children[0].End > n.Children[1].Start {
		return n.replacedBy(w.write("prefix", 0) + bracketed(n.text()))
	}
	return n.script[:n.Children[0].End] + " " + w.write("sign", 0) + " " + n.script[n.Children[1].Start:]
}

// misspell puts a script with a slip in it into XA, which turns a syntax error
// into one that can be caught.
func (w writer) misspell(script string) string {
	at := w.boundary(script)
	_, size := utf8.DecodeRuneInString(script[at:])
	slip := pick(w, []string{"", "", "", ")", "(", "]", "\"", "\\", "\n", ".", "$", "=", ",", "_", "`", "/*", "1"})
	if slip != "" {
		size = 0
	}
	return "XA(" + quoted(script[:at]+slip+script[at+size:]) + ")"
}
