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

// A nonterminal is a category of text that grammar.txt defines, such as "int" or
// "stream". Its templates are its productions.
type nonterminal struct {
	name      string
	templates []string
	leaves    []string          // the templates without a placeholder
	builtins  []xarpite.Feature // the builtins whose result type maps to this nonterminal
}

// A grammar maps names to nonterminals. The keys also include the type names and
// parameter names of builtin signatures: "INT" and "codePoint" both map to "int".
type grammar map[string]*nonterminal

// builtinCall is the one nonterminal that grammar.txt does not define: a call of any builtin.
const builtinCall = "call"

// The notation of grammar.txt, which its first lines explain.
const (
	commentPrefix     = "#"
	headingPrefix     = "== "
	templateSeparator = " ¦ "
	placeholderPrefix = "§"
)

var (
	placeholder       = regexp.MustCompile(placeholderPrefix + `[a-z]+`)
	whiteSpaceDecoder = strings.NewReplacer("⏎", "\n", "␣", " ", "∅", "")
)

// readGrammar parses grammar.txt, and adds each builtin to the nonterminal of its result type.
func readGrammar(builtins []xarpite.Feature) grammar {
	g := grammar{builtinCall: {name: builtinCall, builtins: builtins}}
	var current *nonterminal
	for line := range strings.Lines(grammarText) {
		line = strings.TrimSpace(line)
		if line == "" || strings.HasPrefix(line, commentPrefix) {
			continue
		}
		if heading, ok := strings.CutPrefix(line, headingPrefix); ok {
			names := strings.Split(heading, ", ")
			current = &nonterminal{name: names[0]}
			for _, name := range names {
				g[name] = current
			}
			continue
		}
		for template := range strings.SplitSeq(whiteSpaceDecoder.Replace(line), templateSeparator) {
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

// expression returns a random expansion of the nonterminal named symbol, nested about
// depth levels deep.
func (w scriptWriter) expression(symbol string, depth int) string {
	nt := w.grammar[symbol]
	if symbol == builtinCall || len(nt.builtins) > 0 && depth > 0 && w.chance(callBuiltin) {
		return w.call(pick(w, nt.builtins), depth-1)
	}
	if len(nt.leaves) > 0 && (depth <= 0 || w.chance(stopAtLeaf)) {
		return pick(w, nt.leaves)
	}
	template := pick(w, nt.templates)
	if template != "" && placeholder.FindString(template) == template {
		// A template that is one placeholder adds no level of nesting.
		return w.expression(strings.TrimPrefix(template, placeholderPrefix), depth)
	}
	return placeholder.ReplaceAllStringFunc(template, func(name string) string {
		return w.operand(strings.TrimPrefix(name, placeholderPrefix), depth-1)
	})
}

// fragmentSymbols name the nonterminals that expand to a piece of an expression, such
// as an operator or some characters of a string. Such a piece is never bracketed, nor
// replaced by another nonterminal.
var fragmentSymbols = strings.Fields(`comparison key class text plain flags width precision integral fractional conversion
	atom assertion repeat regexflags jsontext infix prefix arrayedit objectedit lazy reader unarymath binarymath`)

// operand returns the text for a placeholder. It usually adds the brackets that the
// text needs as the operand of an operator.
func (w scriptWriter) operand(symbol string, depth int) string {
	if slices.Contains(fragmentSymbols, symbol) {
		return w.expression(symbol, max(depth, 1)) // at depth 0, only its leaves would be picked
	}
	text := w.argument(symbol, depth)
	if w.chance(omitBrackets) {
		return text
	}
	return bracketed(text)
}

var (
	// wrongTypeSymbols replace the requested nonterminal, to test conversions and errors.
	// A name that is listed twice is twice as likely, here and in leafSymbols.
	wrongTypeSymbols = []string{"any", "any", "stream", "string", "number", "array", "throwing", "throwing"}

	// leafSymbols replace "any" at depth 0, since "any" has few templates without a placeholder.
	leafSymbols = []string{"any", "int", "int", "double", "bool", "string", "array", "object", "stream"}
)

// argument is like expression, but sometimes returns an expression of the wrong type.
func (w scriptWriter) argument(symbol string, depth int) string {
	if w.chance(useWrongType) {
		symbol = pick(w, wrongTypeSymbols)
	}
	if symbol == "any" && depth <= 0 {
		symbol = pick(w, leafSymbols)
	}
	return w.expression(symbol, depth)
}
