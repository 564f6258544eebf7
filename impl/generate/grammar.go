package generate

import (
	_ "embed"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

//go:embed grammar.txt
var grammarText string

// A kind is a sort of expression, with the ways to write one.
type kind struct {
	name     string
	forms    []string
	leaves   []string // the forms without a hole
	builtins []xarpite.Feature
}

// A grammar finds a kind by its name, or by a parameter or a type of a signature.
type grammar map[string]*kind

func readGrammar(builtins []xarpite.Feature) grammar {
	g, spaces := grammar{"call": {name: "call", builtins: builtins}}, strings.NewReplacer("⏎", "\n", "␣", " ", "∅", "")
	var current *kind
	for line := range strings.Lines(grammarText) {
		line = strings.TrimSpace(line)
		switch heading, isHeading := strings.CutPrefix(line, "== "); {
		case line == "" || strings.HasPrefix(line, "# "):
		case isHeading:
			names := strings.Split(heading, ", ")
			current = &kind{name: names[0]}
			for _, name := range names {
				g[name] = current
			}
		default:
			for form := range strings.SplitSeq(spaces.Replace(line), " ¦ ") {
				current.forms = append(current.forms, form)
				if !strings.Contains(form, "§") {
					current.leaves = append(current.leaves, form)
				}
			}
		}
	}
	for _, builtin := range builtins {
		result := g[resultOf(builtin.Signature)]
		if result != nil {
			result.builtins = append(result.builtins, builtin)
		}
	}
	return g
}

// A writer makes one program's random choices.
type writer struct {
	*rand.Rand
	grammar grammar
}

func pick[T any](w writer, items []T) T { return items[w.IntN(len(items))] }

func (w writer) percent(n int) bool { return w.IntN(100) < n }

var hole = regexp.MustCompile(`§[a-z]+`)

// fragments are the kinds that are parts of a token or of a form, and no expressions.
var fragments = strings.Fields(`order key class text plain flags width precision integral fractional conversion
	atom assertion repeat regexflags jsontext sign prefix change edit lazy reader`)

// write returns an expression of a kind, with holes filled to about depth levels.
func (w writer) write(name string, depth int) string {
	k := w.grammar[name]
	var form string
	switch {
	case len(k.forms) == 0, len(k.builtins) > 0 && depth > 0 && w.percent(25):
		return w.call(pick(w, k.builtins), depth-1)
	case len(k.leaves) > 0 && (depth <= 0 || w.percent(15)):
		return pick(w, k.leaves)
	default:
		form = pick(w, k.forms)
	}
	if hole.FindString(form) == form && form != "" { // it only passes the choice on
		return w.write(form[len("§"):], depth)
	}
	return hole.ReplaceAllStringFunc(form, func(h string) string { return w.operand(h[len("§"):], depth-1) })
}

// operand is now and then of the wrong kind, or lacks the brackets that it may need.
func (w writer) operand(name string, depth int) string {
	if slices.Contains(fragments, name) {
		return w.write(name, max(depth, 1))
	}
	text := w.argument(name, depth)
	if isAtom(text) || w.percent(4) {
		return text
	}
	return "(" + text + ")"
}

func (w writer) argument(name string, depth int) string {
	if w.percent(8) {
		name = pick(w, []string{"any", "any", "stream", "string", "number", "array", "trap", "trap"})
	}
	if name == "any" && depth <= 0 {
		name = pick(w, []string{"any", "int", "int", "double", "bool", "string", "array", "object", "stream"})
	}
	return w.write(name, depth)
}

func isAtom(text string) bool {
	root, err := xarpite.Parse(text, 4)
	return err == nil && len(root.Children) == 1 && !slices.Contains([]string{"operation", "comma", "jump"}, root.Children[0].Kind)
}
