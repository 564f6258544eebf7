package generate

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

//go:embed grammar.txt
var grammarText string

// A kind is a nonterminal of grammar.txt, such as "int" or "stream".
type kind struct {
	name      string
	templates []string
	leaves    []string          // the templates without a placeholder
	builtins  []xarpite.Feature // those that return this kind
}

// A grammar maps names to kinds. A kind is also listed under the types and
// parameters of signatures that it stands for, such as "INT" and "codePoint".
type grammar map[string]*kind

// builtinCall is the one kind that grammar.txt does not define: a call of any builtin.
const builtinCall = "call"

// The notation of grammar.txt, which its first lines explain.
const (
	commentPrefix     = "#"
	headingPrefix     = "== "
	templateSeparator = " ¦ "
	placeholderPrefix = "§"
)

var (
	placeholder   = regexp.MustCompile(placeholderPrefix + `[a-z]+`)
	visibleSpaces = strings.NewReplacer("⏎", "\n", "␣", " ", "∅", "")
)

// readGrammar parses grammar.txt, and adds each builtin to the kind that it returns.
func readGrammar(builtins []xarpite.Feature) grammar {
	g := grammar{builtinCall: {name: builtinCall, builtins: builtins}}
	var current *kind
	for line := range strings.Lines(grammarText) {
		line = strings.TrimSpace(line)
		if line == "" || strings.HasPrefix(line, commentPrefix) {
			continue
		}
		if heading, ok := strings.CutPrefix(line, headingPrefix); ok {
			names := strings.Split(heading, ", ")
			current = &kind{name: names[0]}
			for _, name := range names {
				g[name] = current
			}
			continue
		}
		for template := range strings.SplitSeq(visibleSpaces.Replace(line), templateSeparator) {
			current.templates = append(current.templates, template)
			if !placeholder.MatchString(template) {
				current.leaves = append(current.leaves, template)
			}
		}
	}
	for _, builtin := range builtins {
		if result := g[resultType(builtin.Signature)]; result != nil {
			result.builtins = append(result.builtins, builtin)
		}
	}
	return g
}

// expression returns a random expression of a kind, nested about depth levels deep.
func (w writer) expression(kindName string, depth int) string {
	k := w.grammar[kindName]
	if kindName == builtinCall || len(k.builtins) > 0 && depth > 0 && w.chance(callBuiltin) {
		return w.call(pick(w, k.builtins), depth-1)
	}
	if len(k.leaves) > 0 && (depth <= 0 || w.chance(stopAtLeaf)) {
		return pick(w, k.leaves)
	}
	template := pick(w, k.templates)
	if template != "" && placeholder.FindString(template) == template {
		// A template that is one placeholder adds no level of nesting.
		return w.expression(strings.TrimPrefix(template, placeholderPrefix), depth)
	}
	return placeholder.ReplaceAllStringFunc(template, func(name string) string {
		return w.operand(strings.TrimPrefix(name, placeholderPrefix), depth-1)
	})
}

// fragmentKinds are not expressions but pieces of one, such as an operator or a
// part of a string. They are never bracketed, nor replaced by another kind.
var fragmentKinds = strings.Fields(`order key class text plain flags width precision integral fractional conversion
	atom assertion repeat regexflags jsontext sign prefix change edit lazy reader unarymath binarymath`)

// operand returns the text for a placeholder: an argument, usually bracketed if it needs to be.
func (w writer) operand(kindName string, depth int) string {
	if slices.Contains(fragmentKinds, kindName) {
		return w.expression(kindName, max(depth, 1))
	}
	text := w.argument(kindName, depth)
	if w.chance(omitBrackets) {
		return text
	}
	return bracketed(text)
}

var (
	// wrongKinds replace the kind that is asked for, to test conversions and errors.
	wrongKinds = []string{"any", "any", "stream", "string", "number", "array", "throwing", "throwing"}

	// leafKinds replace "any" at the last level, where it has few templates of its own.
	leafKinds = []string{"any", "int", "int", "double", "bool", "string", "array", "object", "stream"}
)

// argument returns an expression that is usually of the given kind.
func (w writer) argument(kindName string, depth int) string {
	if w.chance(useWrongKind) {
		kindName = pick(w, wrongKinds)
	}
	if kindName == "any" && depth <= 0 {
		kindName = pick(w, leafKinds)
	}
	return w.expression(kindName, depth)
}
