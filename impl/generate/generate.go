// Package generate writes random Xarpite programs for comparing an implementation
// with the reference, and shrinks them.
//
// The reference is the interpreter in package xarpite. A script is Xarpite source
// text. A [Program] is a script together with its API version and its output on
// the reference. [Program.Mode] is that API version.
//
// # Generating
//
// [Generator.Generate] writes a script in one of two ways. It expands a weighted
// grammar and the signatures of the builtins, or it mutates an example of the
// specification. It then runs the script on the reference. The script is usable,
// and becomes a Program, only if it
//
//   - uses no excluded feature (see [New]), and no impure builtin other than OUT,
//   - ends within a fixed number of steps and prints a short, printable text, and
//   - depends on no unspecified behaviour, as reported by
//     [xarpite.Interpreter.OnUnspecified].
//
// None of this depends on the clock, so a seed gives the same programs on every
// machine.
//
// # Comparing
//
// The caller runs the implementation. Starting one can be slow, so [Generator.Join]
// puts many programs into one command line, and [Generator.Split] splits what it
// prints into one output for each program. Compare each with [Program.JoinedOutput].
//
// A program may end in an error. The text of an error is unspecified, so only its
// category is compared: a native error, which the language raises and which is an
// instance of ERROR, or a value that the script throws. In [Program.IsRefused] and
// [Generator.IsRefusal], "refuse" means to end in an error of either category.
//
// # Shrinking
//
// For a program on which the implementation differs, [Generator.Smaller] and
// [Generator.Parts] yield smaller programs to try. [Program.Examples] yields the
// command lines to put in a bug report.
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
	excluded  map[string]bool            // the names of the excluded features
	examples  []*Program                 // to mutate; only script and apiVersion are set
	isExample map[string]bool            // by script; Generate never returns an unchanged example
}

// New returns a generator for a seed.
//
// The examples are command lines, such as {"xa", "1 + 2"}, whose scripts the
// generator mutates. It ignores those that are not `xa SCRIPT` or `xa -A N SCRIPT`.
//
// The argument without lists the excluded features, which no program uses. Each is the
// Name or the Spelling of an [xarpite.Feature]. An unknown feature is an error.
func New(seed uint64, examples [][]string, without []string) (*Generator, error) {
	g := &Generator{seed: seed, features: map[string]xarpite.Feature{}, excluded: map[string]bool{}, isExample: map[string]bool{}}
	features := append(xarpite.Features(), xarpite.Constructs()...)
	for _, name := range without {
		if err := g.exclude(name, features); err != nil {
			return nil, err
		}
	}
	var builtins []xarpite.Feature
	for _, f := range features {
		g.features[f.Name] = f
		if f.Pure && f.Signature != "" && !g.excluded[f.Name] {
			builtins = append(builtins, f)
		}
	}
	if len(builtins) == 0 {
		// The grammar needs at least one builtin, so add an excluded one.
		// newProgram rejects the scripts that call it.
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

// exclude adds to g.excluded each feature whose Name, Spelling or AliasOf equals name.
func (g *Generator) exclude(name string, features []xarpite.Feature) error {
	isKnown := false
	for _, f := range features {
		if f.Name == name || f.Spelling == name || f.AliasOf == name && name != "" {
			g.excluded[f.Name], isKnown = true, true
		}
	}
	if !isKnown {
		return fmt.Errorf("%q is not a known feature; spell it as in a script, such as CHUNK, ::push or <=>", name)
	}
	return nil
}

// Adopt makes a Program from an existing command line. It is the inverse of
// [Program.Examples], so it removes an error handler that Examples appended.
// It returns false if the command line is not `xa SCRIPT` or `xa -A N SCRIPT`, or
// if the script is not usable, as the package comment defines it.
func (g *Generator) Adopt(argv []string) (p *Program, ok bool) {
	script, apiVersion, isScript := parseArgv(argv)
	if !isScript {
		return nil, false
	}
	for _, handler := range exampleHandlers {
		script = strings.TrimSuffix(script, handler)
	}
	p = g.newProgram(script, apiVersion)
	return p, p != nil
}

// Generate returns program number n, counted from 0. Generators made with the same
// arguments return the same program for the same n. It returns false only if so
// many features are excluded that it finds no usable script.
func (g *Generator) Generate(n int) (p *Program, ok bool) {
	const (
		maxAttempts        = 5000
		maxExampleAttempts = 10  // after that many unusable mutations, write a new script
		newScriptEvery     = 3   // every third program is a new script; the others are mutated examples
		maxLength          = 320 // of a script, in bytes
	)
	w := scriptWriter{rand.New(rand.NewPCG(g.seed, uint64(n))), g.grammar}
	// The examples are mutated in turn and not picked at random, so that a short
	// run reaches them all.
	earlierNewScripts := n/newScriptEvery + 1 // program 0 is one of them
	exampleIndex := n - earlierNewScripts
	for attempt := range maxAttempts {
		fromExample := n%newScriptEvery != 0 && attempt < maxExampleAttempts && len(g.examples) > 0
		var script string
		var apiVersion int
		if fromExample {
			script, apiVersion = g.mutateExample(w, g.examples[exampleIndex%len(g.examples)])
		} else {
			script, apiVersion = w.newScript()
		}
		if g.excluded[feature.APIVersionOption] {
			apiVersion = defaultAPI
		}
		if w.chance(addSyntaxError) {
			script = w.addSyntaxError(script)
		}
		if len(script) > maxLength || g.isExample[script] {
			continue
		}
		p := g.newProgram(script, apiVersion)
		if p == nil && w.chance(printCharCodes) {
			// The script may be unusable only because it prints a control character or a
			// lone surrogate. The character codes of that output are printable.
			p = g.newProgram("[CHAR_CODES("+script+")]", apiVersion)
		}
		// An error ends a program early. So keep only some of the new scripts that
		// fail, and none of the mutated examples that fail.
		if p != nil && (!p.fails || !fromExample && w.chance(keepFailing)) {
			return p, true
		}
	}
	return nil, false
}

// mutateExample returns the script of example with one or two random changes.
func (g *Generator) mutateExample(w scriptWriter, example *Program) (script string, apiVersion int) {
	donor := pick(w, g.examples).script
	script = w.mutate(example.script, donor, example.apiVersion)
	if w.chance(mutateTwice) {
		script = w.mutate(script, donor, example.apiVersion)
	}
	return script, example.apiVersion
}

// newScript returns a random script from the grammar, and the API version to run it in.
func (w scriptWriter) newScript() (script string, apiVersion int) {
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
