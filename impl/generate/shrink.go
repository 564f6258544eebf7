package generate

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/internal/feature"
	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// simpleValues are tried in place of every expression. They cover the common types, so
// that programs which trigger the same bug in different ways shrink to the same text.
// N, T and E are short for NULL, TRUE and EMPTY. 0/0 is NaN, and UTF8(0) is a blob.
var simpleValues = []string{"0", "1", "2", "-1", "0.5", "N", "T", "E", "(1,)", `""`, `"a"`, "[]", "[0]", "{}", "/a/", "(->0)", "0/0", "UTF8(0)"}

// Smaller yields programs that are made from p by one simplification, shortest
// first. If p needs -A 5, the same script without that option comes before them.
func (g *Generator) Smaller(p *Program) iter.Seq[*Program] {
	return func(yield func(*Program) bool) {
		if p.apiVersion != defaultAPI {
			if same := g.newProgram(p.script, defaultAPI); same != nil && !yield(same) {
				return
			}
		}
		scripts := g.shrinkCandidates(p)
		slices.SortFunc(scripts, compareSize)
		for _, script := range slices.Compact(scripts) {
			if compareSize(script, p.script) >= 0 {
				return
			}
			if smaller := g.newProgram(script, p.apiVersion); smaller != nil && !yield(smaller) {
				return
			}
		}
	}
}

// compareSize orders scripts by length and then alphabetically. Each step of
// shrinking gives a script that is earlier in this order, so shrinking terminates.
func compareSize(a, b string) int {
	return cmp.Or(utf8.RuneCountInString(a)-utf8.RuneCountInString(b), strings.Compare(a, b))
}

// extraSpace matches comments, and white space other than a single space.
var extraSpace = regexp.MustCompile(`\s{2,}|[\t\n]|\s*(/\*.*?\*/( \*/)?|(#|//).*\n)\s*`)

// shrinkCandidates returns scripts that may be simpler than p. Many of them are invalid.
func (g *Generator) shrinkCandidates(p *Program) (scripts []string) {
	nodes := nodesOf(p.script, p.apiVersion)
	for _, n := range nodes[1:] {
		scripts = append(scripts, n.text())
		scripts = append(scripts, removals(n)...)
		scripts = append(scripts, inlined(n, nodes)...)
		scripts = append(scripts, g.directCalls(n, nodes)...)
		scripts = append(scripts, directMatches(n, nodes)...)
		for _, text := range g.substitutes(n, nodes, p.apiVersion) {
			scripts = append(scripts, n.replacedBy(text))
		}
	}
	for _, at := range extraSpace.FindAllStringIndex(p.script, -1) {
		scripts = append(scripts, p.script[:at[0]]+p.script[at[1]:], p.script[:at[0]]+" "+p.script[at[1]:])
	}
	return append(scripts, strings.TrimSpace(p.script))
}

// substitutes returns texts to put in place of n: its children and grandchildren,
// a shorter literal, its value, and simple values.
func (g *Generator) substitutes(n *node, nodes []*node, apiVersion int) (texts []string) {
	for _, inner := range nodes {
		if inner.parent == n || inner.parent != nil && inner.parent.parent == n {
			texts = append(texts, inner.text())
		}
	}
	switch n.Kind {
	case xarpite.StringNode, xarpite.RegexNode, xarpite.NumberNode:
		texts = append(texts, shortenings(n.text())...)
	case xarpite.OperationNode, xarpite.CallNode:
		if printed, ok := g.outputOf(n, apiVersion); ok {
			texts = append(texts, strings.ReplaceAll(printed, "\n", ", "), quoted(printed))
		}
	}
	if n.isExpression() {
		texts = append(texts, simpleValues...)
	}
	return texts
}

// outputOf runs n as a script of its own, and returns its output.
func (g *Generator) outputOf(n *node, apiVersion int) (text string, ok bool) {
	p := g.newProgram(n.text(), apiVersion)
	if p == nil || p.fails {
		return "", false
	}
	return strings.TrimSuffix(p.output, "\n"), true
}

// shortenings returns copies of a literal with a run of characters deleted, or with
// a few characters replaced by "a" or "+". Those are the simplest atom and quantifier
// of a regular expression.
func shortenings(text string) (texts []string) {
	const maxShortRun = 6 // the length of an escape such as \u3042
	runes := []rune(text)
	for start := range runes {
		for end := start + 1; end <= min(start+maxShortRun, len(runes)); end++ {
			before, after := string(runes[:start]), string(runes[end:])
			texts = append(texts, before+after, before+"a"+after, before+"+"+after)
		}
		if end := start + len(runes)/2; end <= len(runes) {
			texts = append(texts, string(runes[:start])+string(runes[end:]))
		}
	}
	return texts
}

// removals returns up to three copies of the script without n. One also lacks the
// separator before n, one lacks the separator after n, and one keeps both.
func removals(n *node) (scripts []string) {
	siblings := n.parent.Children
	i := slices.Index(siblings, n.Node)
	if i > 0 && siblings[i-1].End <= n.Start {
		scripts = append(scripts, n.script[:siblings[i-1].End]+n.script[n.End:])
	}
	if i+1 < len(siblings) && n.End <= siblings[i+1].Start {
		scripts = append(scripts, n.script[:n.Start]+n.script[siblings[i+1].Start:])
	}
	return append(scripts, n.replacedBy(""))
}

// directCalls returns, if n names a builtin, a call of the builtin on each other
// expression of the script. This turns `x >> F` into `F(x)`, for example.
func (g *Generator) directCalls(n *node, nodes []*node) (scripts []string) {
	if n.Kind != xarpite.NameNode || g.features[n.text()].Signature == "" {
		return nil
	}
	for _, argument := range nodes {
		if argument.isExpression() && !n.isWithin(argument) {
			scripts = append(scripts, n.text()+"("+argument.text()+")")
		}
	}
	return scripts
}

// directMatches returns, if n is a regular expression, a match of it against each
// string and number of the script. A bug in matching then shrinks to =~, whichever
// builtin or operator first showed it.
func directMatches(n *node, nodes []*node) (scripts []string) {
	if n.Kind != xarpite.RegexNode {
		return nil
	}
	for _, subject := range nodes {
		if subject.Kind == xarpite.StringNode || subject.Kind == xarpite.NumberNode {
			scripts = append(scripts, subject.text()+" =~ "+n.text())
		}
	}
	return scripts
}

// inlined returns the script with the variable that n declares inlined: its value
// replaces each later use. It returns nil if n is not a declaration.
func inlined(n *node, nodes []*node) []string {
	if !n.uses(feature.Declaration) || len(n.Children) != 2 {
		return nil
	}
	name, value := n.Children[0], n.Children[1]
	uses := slices.DeleteFunc(slices.Clone(nodes), func(use *node) bool {
		return use.Kind != xarpite.NameNode || use.Start < n.End || use.text() != n.script[name.Start:name.End]
	})
	// Replace from the end, so that the earlier offsets stay valid.
	slices.SortFunc(uses, func(a, b *node) int { return b.Start - a.Start })
	script := n.script
	for _, use := range uses {
		script = script[:use.Start] + bracketed(n.script[value.Start:value.End]) + script[use.End:]
	}
	return []string{script[:n.Start] + strings.TrimLeft(script[n.End:], "; \n")}
}

// Parts yields pairs of programs. In each, part is a subexpression of p, and rest is
// p with that subexpression replaced by a string literal of its output. Only pairs
// in which rest prints the same as p are yielded.
//
// If an implementation differs on part and not on rest, then the bug is in part.
// For example, UC(1.0) gives the part 1.0 and the rest UC("1.0").
func (g *Generator) Parts(p *Program) iter.Seq2[*Program, *Program] {
	return func(yield func(part, rest *Program) bool) {
		for _, n := range nodesOf(p.script, p.apiVersion)[1:] {
			if !n.isExpression() || n.text() == p.script {
				continue
			}
			part := g.newProgram(n.text(), p.apiVersion)
			if part == nil || part.fails {
				continue
			}
			rest := g.newProgram(n.replacedBy(quoted(strings.TrimSuffix(part.output, "\n"))), p.apiVersion)
			if rest != nil && rest.joinedOutput == p.joinedOutput && !yield(part, rest) {
				return
			}
		}
	}
}
