// Package generate writes Xarpite programs for comparing an implementation with
// the reference, and makes them smaller.
//
// Each program ends, is deterministic, reaches nothing outside itself but its
// output, and shows nothing that the specification leaves open.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// A Generator is safe for concurrent use.
type Generator struct {
	seed     uint64
	grammar  grammar
	features map[string]xarpite.Feature // by name
	without  map[string]bool
	examples []*Program
	isKnown  map[string]bool // the scripts of examples
}

// New returns a generator that also mutates examples, which are command lines
// of xa. It uses none of the features in without, which are given by their
// names or spellings.
func New(seed uint64, examples [][]string, without []string) (*Generator, error) {
	g := &Generator{seed: seed, features: map[string]xarpite.Feature{}, without: map[string]bool{}, isKnown: map[string]bool{}}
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
	if len(builtins) == 0 { // the grammar needs one; its calls are then refused like any other
		builtins = append(builtins, g.features["NOP"])
	}
	g.grammar = readGrammar(builtins)
	for _, argv := range examples {
		script, apiVersion, isScript := scriptOf(argv)
		if isScript && !g.isKnown[script] && g.isAllowed(nodesOf(script, apiVersion)) {
			g.examples = append(g.examples, &Program{script: script, apiVersion: apiVersion})
		}
		g.isKnown[script] = true
	}
	rand.New(rand.NewPCG(seed, seed)).Shuffle(len(g.examples), func(i, j int) {
		g.examples[i], g.examples[j] = g.examples[j], g.examples[i]
	})
	return g, nil
}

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

// scriptOf reads `xa SCRIPT` and `xa -A 5 SCRIPT`.
func scriptOf(argv []string) (script string, apiVersion int, ok bool) {
	switch {
	case len(argv) == 2:
		return argv[1], 4, true
	case len(argv) == 4 && slices.Equal(argv[1:3], []string{"-A", "5"}):
		return argv[3], 5, true
	}
	return "", 0, false
}

// Adopt returns the program of a command line that [Program.Examples] gave.
func (g *Generator) Adopt(argv []string) (p *Program, ok bool) {
	script, apiVersion, isScript := scriptOf(argv)
	if !isScript {
		return nil, false
	}
	for _, handler := range handlers {
		script = strings.TrimSuffix(script, handler)
	}
	p = g.check(script, apiVersion)
	return p, p != nil
}

// Generate returns the nth program of the seed. It fails only if so much is
// left out that hardly any program remains.
func (g *Generator) Generate(n int) (p *Program, ok bool) {
	const (
		maxAttempts  = 5000
		maxMutations = 10
		maxLength    = 320
	)
	w := writer{rand.New(rand.NewPCG(g.seed, uint64(n))), g.grammar}
	for attempt := range maxAttempts {
		// Every other program is the next example's turn, so that a short run reaches them all.
		var example *Program
		if n%2 == 1 && attempt < maxMutations && len(g.examples) > 0 {
			example = g.examples[n/2%len(g.examples)]
		}
		script, apiVersion := g.draft(w, example)
		if len(script) > maxLength || g.isKnown[script] {
			continue
		}
		p := g.check(script, apiVersion)
		if p == nil && w.percent(30) { // its output may only be such as a page cannot hold
			p = g.check("[CHAR_CODES("+script+")]", apiVersion)
		}
		// An error ends a program early, so those that fail are worth less.
		if p != nil && (!p.IsRefused() || example == nil && w.percent(45)) {
			return p, true
		}
	}
	return nil, false
}

// draft changes an example, or if that is nil writes a script anew.
func (g *Generator) draft(w writer, example *Program) (script string, apiVersion int) {
	apiVersion, changes, donor := pick(w, []int{4, 4, 4, 4, 4, 4, 4, 5}), 0, ""
	if example != nil {
		script, apiVersion, changes = example.script, example.apiVersion, 1+w.IntN(4)/3
		donor = pick(w, g.examples).script
	} else {
		script, changes = w.write("program", 1+w.IntN(3)), w.IntN(8)/7
	}
	for range changes {
		script = w.mutate(script, donor, apiVersion)
	}
	if g.without["-A"] {
		apiVersion = 4
	}
	if w.percent(4) {
		script = w.misspell(script)
	}
	return script, apiVersion
}
