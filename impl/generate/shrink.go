package generate

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// simplest is what any expression is tried as.
var simplest = []string{"0", "1", "2", "E", "N", `""`, "[]", "{}", `"a"`, "0.5", "(1,)"}

// Smaller yields programs that are like p but smaller, the smallest first.
func (g *Generator) Smaller(p *Program) iter.Seq[*Program] {
	return func(yield func(*Program) bool) {
		if p.apiVersion != 4 {
			if same := g.check(p.script, 4); same != nil && !yield(same) {
				return
			}
		}
		scripts := g.reductions(p)
		slices.SortFunc(scripts, compareSize)
		for _, script := range slices.Compact(scripts) {
			if compareSize(script, p.script) >= 0 {
				return
			}
			if smaller := g.check(script, p.apiVersion); smaller != nil && !yield(smaller) {
				return
			}
		}
	}
}

func compareSize(a, b string) int {
	return cmp.Or(utf8.RuneCountInString(a)-utf8.RuneCountInString(b), strings.Compare(a, b))
}

var oddSpace = regexp.MustCompile(`\s{2,}|[\t\n]|\s*(/\*.*?\*/( \*/)?|(#|//).*\n)\s*`)

func (g *Generator) reductions(p *Program) (scripts []string) {
	nodes := nodesOf(p.script, p.apiVersion)
	for _, n := range nodes[1:] {
		scripts = append(scripts, n.text())
		scripts = append(scripts, removals(n)...)
		scripts = append(scripts, inlined(n, nodes)...)
		scripts = append(scripts, g.directCalls(n, nodes)...)
		for _, text := range g.substitutes(n, nodes, p.apiVersion) {
			scripts = append(scripts, n.replacedBy(text))
		}
	}
	for _, at := range oddSpace.FindAllStringIndex(p.script, -1) {
		scripts = append(scripts, p.script[:at[0]]+p.script[at[1]:], p.script[:at[0]]+" "+p.script[at[1]:])
	}
	return append(scripts, strings.TrimSpace(p.script))
}

// substitutes returns what could stand for n: its parts, its value, or something simple.
func (g *Generator) substitutes(n *node, nodes []*node, apiVersion int) (texts []string) {
	for _, inner := range nodes {
		if inner.parent == n || inner.parent != nil && inner.parent.parent == n {
			texts = append(texts, inner.text())
		}
	}
	switch n.Kind {
	case "string", "regex", "number":
		texts = append(texts, withoutStretches(n.text())...)
	case "operation", "call":
		if printed, ok := g.printed(n, apiVersion); ok {
			texts = append(texts, strings.ReplaceAll(printed, "\n", ", "), quoted(printed))
		}
	}
	if n.isExpression() {
		texts = append(texts, simplest...)
	}
	return texts
}

// printed returns what n prints by itself.
func (g *Generator) printed(n *node, apiVersion int) (text string, ok bool) {
	p := g.check(n.text(), apiVersion)
	if p == nil || p.isRefused {
		return "", false
	}
	return strings.TrimSuffix(p.output, "\n"), true
}

// withoutStretches returns text less one stretch of it, for stretches of a few lengths.
func withoutStretches(text string) (texts []string) {
	runes := []rune(text)
	for _, length := range []int{1, 2, 4, 6, len(runes) / 2} {
		for start := 0; length > 0 && start+length <= len(runes); start += 1 + length/8 {
			texts = append(texts, string(runes[:start])+string(runes[start+length:]))
		}
	}
	return texts
}

// removals returns the script without n and a separator beside it.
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

// directCalls returns, if n names a builtin, its call on each part of the script.
func (g *Generator) directCalls(n *node, nodes []*node) (scripts []string) {
	if n.Kind != "name" || g.features[n.text()].Signature == "" {
		return nil
	}
	for _, argument := range nodes {
		if argument.isExpression() && !n.isWithin(argument) {
			scripts = append(scripts, n.text()+"("+argument.text()+")")
		}
	}
	return scripts
}

// inlined returns, if n declares a variable, what follows it with the value in the variable's place.
func inlined(n *node, nodes []*node) []string {
	if !n.uses("a := b") || len(n.Children) != 2 {
		return nil
	}
	name, value := n.Children[0], n.Children[1]
	readers := slices.DeleteFunc(slices.Clone(nodes), func(reader *node) bool {
		return reader.Kind != "name" || reader.Start < n.End || reader.text() != n.script[name.Start:name.End]
	})
	slices.SortFunc(readers, func(a, b *node) int { return b.Start - a.Start })
	script := n.script
	for _, reader := range readers {
		script = script[:reader.Start] + bracketed(n.script[value.Start:value.End]) + script[reader.End:]
	}
	return []string{script[:n.Start] + strings.TrimLeft(script[n.End:], "; \n")}
}

// Parts yields each part of p that matters to it only by its text, together
// with p as it is with that text written out. If only the part differs, then p
// differs because the part does.
func (g *Generator) Parts(p *Program) iter.Seq2[*Program, *Program] {
	return func(yield func(part, rest *Program) bool) {
		for _, n := range nodesOf(p.script, p.apiVersion)[1:] {
			if !n.isExpression() || n.text() == p.script {
				continue
			}
			part := g.check(n.text(), p.apiVersion)
			if part == nil || part.isRefused {
				continue
			}
			rest := g.check(n.replacedBy(quoted(strings.TrimSuffix(part.output, "\n"))), p.apiVersion)
			if rest != nil && rest.joined == p.joined && !yield(part, rest) {
				return
			}
		}
	}
}
