// Package generate writes random Xarpite programs for comparing an implementation
// with the reference, and shrinks them.
//
// [Generator.Generate] makes a [Program] in one of two ways. It expands the
// templates in grammar.txt and the signatures of the builtins, or it mutates an
// example of the specification. It then runs the script on the reference, and
// keeps it only if the script
//
//   - uses no impure builtin other than OUT,
//   - ends within a fixed number of steps and prints a short, printable text, and
//   - depends on nothing that the specification leaves open, as reported by
//     [xarpite.Interpreter.OnUnspecified].
//
// None of this depends on the clock, so a seed gives the same programs on every
// machine.
//
// Starting an implementation can be slow, so [Generator.Join] puts many programs
// into one script, and [Generator.Split] takes its output apart again. For a
// program on which the implementation differs, [Generator.Smaller] and
// [Generator.Parts] give smaller programs to try, and [Program.Examples] gives
// the command lines to show.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/xa-conform/xa-conform/impl/internal/feature"
	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// A Generator makes the programs of one seed. It is safe for concurrent use.
type Generator struct {
	seed      uint64
	grammar   grammar
	features  map[string]xarpite.Feature // by name
	without   map[string]bool            // the names of the features that are left out
	examples  []*Program                 // to mutate; only script and apiVersion are set
	isExample map[string]bool            // by script; Generate never returns an unchanged example
}

// New returns a generator for a seed. The examples are command lines of xa, whose
// scripts it mutates. No program uses a feature in without, where each is given
// by the Name or the Spelling of an [xarpite.Feature].
func New(seed uint64, examples [][]string, without []string) (*Generator, error) {
	g := &Generator{seed: seed, features: map[string]xarpite.Feature{}, without: map[string]bool{}, isExample: map[string]bool{}}
	features := append(xarpite.Features(), xarpite.Constructs()...)
	for _, name := range without {
		if err := g.leaveOut(name, features); err != nil {
			return nil, err
		}
	}
	var builtins []xarpite.Feature
	for _, f := range features {
		g.features[f.Name] = f
		if f.Pure && f.Signature != "" && !g.without[f.Name] {
			builtins = append(builtins, f)
		}
	}
	if len(builtins) == 0 {
		// The grammar needs at least one builtin. check rejects the scripts that call it.
		builtins = append(builtins, g.features[feature.Nop])
	}
	g.grammar = readGrammar(builtins)
	for _, argv := range examples {
		script, apiVersion, isScript := parseArgv(argv)
		if isScript && !g.isExample[script] && g.mayRun(nodesOf(script, apiVersion)) {
			g.examples = append(g.examples, &Program{script: script, apiVersion: apiVersion})
		}
		g.isExample[script] = true
	}
	rand.New(rand.NewPCG(seed, seed)).Shuffle(len(g.examples), func(i, j int) {
		g.examples[i], g.examples[j] = g.examples[j], g.examples[i]
	})
	return g, nil
}

// leaveOut adds to g.without the features with a name or spelling, and their aliases.
func (g *Generator) leaveOut(name string, features []xarpite.Feature) error {
	isKnown := false
	for _, f := range features {
		if f.Name == name || f.Spelling == name || f.AliasOf == name && name != "" {
			g.without[f.Name], isKnown = true, true
		}
	}
	if !isKnown {
		return fmt.Errorf("%q is no feature; write it as a script does, such as CHUNK, ::push or <=>", name)
	}
	return nil
}

// Adopt returns the program that a command line runs. It is the inverse of
// [Program.Examples]. It fails if the command line is not `xa SCRIPT` or
// `xa -A N SCRIPT`, or if Generate would not keep the script.
func (g *Generator) Adopt(argv []string) (p *Program, ok bool) {
	script, apiVersion, isScript := parseArgv(argv)
	if !isScript {
		return nil, false
	}
	for _, handler := range exampleHandlers {
		script = strings.TrimSuffix(script, handler)
	}
	p = g.check(script, apiVersion)
	return p, p != nil
}

// Generate returns program number n of the seed. It fails only if so many
// features are left out that hardly any program remains.
func (g *Generator) Generate(n int) (p *Program, ok bool) {
	const (
		maxAttempts        = 5000
		maxExampleAttempts = 10  // after that many unusable mutations, write a new script
		newScriptEvery     = 3   // the programs in between are mutated examples
		maxLength          = 320 // of a script, in bytes
	)
	w := writer{rand.New(rand.NewPCG(g.seed, uint64(n))), g.grammar}
	// The examples are mutated in order, so that a short run reaches them all.
	mutantsBefore := n - n/newScriptEvery - 1
	for attempt := range maxAttempts {
		fromExample := n%newScriptEvery != 0 && attempt < maxExampleAttempts && len(g.examples) > 0
		var script string
		var apiVersion int
		if fromExample {
			script, apiVersion = g.mutateExample(w, g.examples[mutantsBefore%len(g.examples)])
		} else {
			script, apiVersion = w.newScript()
		}
		if g.without[feature.APIVersionOption] {
			apiVersion = defaultAPI
		}
		if w.chance(addSyntaxError) {
			script = w.addSyntaxError(script)
		}
		if len(script) > maxLength || g.isExample[script] {
			continue
		}
		p := g.check(script, apiVersion)
		if p == nil && w.chance(printCharCodes) {
			// The only obstacle may be a control character or a lone surrogate in the output.
			p = g.check("[CHAR_CODES("+script+")]", apiVersion)
		}
		// An error ends a program early, so a program that fails tests less.
		if p != nil && (!p.fails || !fromExample && w.chance(keepFailing)) {
			return p, true
		}
	}
	return nil, false
}

func (g *Generator) mutateExample(w writer, example *Program) (script string, apiVersion int) {
	donor := pick(w, g.examples).script
	script = w.mutate(example.script, donor, example.apiVersion)
	if w.chance(mutateTwice) {
		script = w.mutate(script, donor, example.apiVersion)
	}
	return script, example.apiVersion
}

func (w writer) newScript() (script string, apiVersion int) {
	const maxDepth = 3
	apiVersion = defaultAPI
	if w.chance(useNextAPI) {
		apiVersion = nextAPI
	}
	script = w.expression("program", 1+w.IntN(maxDepth))
	if w.chance(mutateNewScript) {
		script = w.mutate(script, "", apiVersion)
	}
	return script, apiVersion
}
