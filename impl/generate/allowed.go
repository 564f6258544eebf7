package generate

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file says, from its text alone, whether a script may be run.

var capitalWord = regexp.MustCompile(`\b[A-Z][A-Z0-9_]*\b`)

// looksLikeOption matches a script that the command line would not take for one.
var looksLikeOption = regexp.MustCompile(`^(-[A-Za-z]|--[a-z]*|\s*)$`)

func (g *Generator) isAllowed(nodes []*node) bool {
	if len(nodes) == 0 || !isPrintable(nodes[0].script) || looksLikeOption.MatchString(nodes[0].script) {
		return false
	}
	script := nodes[0].script
	if slipped, isSlip := slipIn(nodes); isSlip {
		script = slipped
	}
	// By the words and not by the tree, since a script can hide a builtin's name and show it again.
	for _, word := range capitalWord.FindAllString(script, -1) {
		f, isFeature := g.features[word]
		if isFeature && !f.Pure && word != "OUT" {
			return false
		}
	}
	return !slices.ContainsFunc(nodes, func(n *node) bool {
		return isLongRange(n, nodes) || slices.ContainsFunc(n.Uses, func(name string) bool { return g.without[name] })
	})
}

var slipForm = regexp.MustCompile(`^XA\("((?:[^"\\$]|\\["\\$n])*)"\)$`)

// slipIn recognises the one use of XA that runs nothing: on a syntax error.
func slipIn(nodes []*node) (slipped string, isSlip bool) {
	match := slipForm.FindStringSubmatch(nodes[0].script)
	if match == nil {
		return "", false
	}
	slipped = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\$`, "$", `\n`, "\n").Replace(match[1])
	return slipped, nodesOf(slipped, 4) == nil && nodesOf(slipped, 5) == nil
}

// isLongRange is for the sake of slow implementations, which would seem to hang.
func isLongRange(n *node, nodes []*node) bool {
	const long = 1000
	if !n.uses("a .. b", "a ~ b") {
		return false
	}
	var ends []float64
	for _, inner := range nodes {
		if inner.Kind == "number" && inner.isWithin(n) {
			end, _ := strconv.ParseFloat(strings.ReplaceAll(inner.text(), "_", ""), 64)
			ends = append(ends, end)
		}
	}
	if len(ends) == 0 || slices.Max(ends) < long {
		return false
	}
	isLiteral := len(n.Children) == 2 && n.Children[0].Kind == "number" && n.Children[1].Kind == "number"
	return !isLiteral || slices.Max(ends)-slices.Min(ends) > long
}

// isPrintable reports whether a page can hold text, and a reader see it.
func isPrintable(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return r == utf8.RuneError || unicode.IsControl(r) && r != '\n' && r != '\t'
	})
}
