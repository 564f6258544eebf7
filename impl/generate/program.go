package generate

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// A Program is a script that is fit to compare, with what the reference makes of it.
type Program struct {
	script     string
	apiVersion int
	features   []string
	isRefused  bool
	output     string // alone; if it is refused, up to the error
	joined     string // as one of several
}

// String returns the script, after the options that it needs.
func (p *Program) String() string { return strings.Join(p.argv(p.script)[1:], " ") }

// Mode is the same for programs that can be joined.
func (p *Program) Mode() int { return p.apiVersion }

// Features returns the names of what it uses, but for what nearly every program does.
func (p *Program) Features() []string { return p.features }

// IsRefused reports whether it ends in an error.
func (p *Program) IsRefused() bool { return p.isRefused }

// JoinedOutput returns its part of the output of [Generator.Join].
func (p *Program) JoinedOutput() string { return p.joined }

func (p *Program) argv(script string) []string {
	if p.apiVersion == 5 {
		return []string{"xa", "-A", "5", script}
	}
	return []string{"xa", script}
}

// handlers show that there was an error, and then of which kind it was.
var handlers = []string{` !? "error"`, " !? (e => e ?= ERROR)"}

// Examples yields command lines that run it alone, with their output. They
// succeed and show no message, and the plainest comes first.
func (p *Program) Examples() iter.Seq2[[]string, string] {
	return func(yield func([]string, string) bool) {
		if !p.isRefused {
			yield(p.argv(p.script), p.output)
			return
		}
		for _, handler := range handlers {
			for _, operand := range []string{p.script, "(" + p.script + ")", "(\n" + p.script + "\n)"} {
				if !isWholeOperand(operand, handler, p.apiVersion) {
					continue
				}
				output, err := run(operand+handler, p.apiVersion)
				if err == nil && !yield(p.argv(operand+handler), output) {
					return
				}
				break
			}
		}
	}
}

func isWholeOperand(operand, handler string, apiVersion int) bool {
	nodes := nodesOf(operand+handler, apiVersion)
	return len(nodes) > 2 && len(nodes[0].Children) == 1 && nodes[1].uses("a !? b") && nodes[2].End == len(operand)
}

// check returns nil for a script that is not fit to compare.
func (g *Generator) check(script string, apiVersion int) *Program {
	nodes := nodesOf(script, apiVersion)
	if !g.isAllowed(nodes) {
		return nil
	}
	p := &Program{script: script, apiVersion: apiVersion}
	output, err := run(script, apiVersion)
	p.output, p.isRefused = output, err != nil
	if p.isRefused && (!isOrdinary(err) || g.without["a !? b"]) || !isPrintable(output) || showsWhatIsOpen(nodes, output, apiVersion) {
		return nil
	}
	p.joined, err = run(guarded(script), apiVersion)
	if err != nil || p.isRefused != g.IsRefusal(p.joined) {
		return nil
	}
	p.features = g.tellingFeatures(nodes, apiVersion)
	return p
}

var commonplace = []string{
	"integer literal", "template string", "raw string", "array literal", "object literal", "round brackets", "several statements",
	"a(b)", "a , b", "a := b", "a -> b", "a : b", "EMPTY", "NULL", "TRUE", "FALSE",
}

// tellingFeatures falls back on the commonplace ones where there are no others.
func (g *Generator) tellingFeatures(nodes []*node, apiVersion int) []string {
	var all []string
	for _, n := range nodes {
		for _, name := range n.Uses {
			if original := g.features[name].AliasOf; original != "" {
				name = original
			}
			all = append(all, name)
		}
	}
	if apiVersion == 5 {
		all = append(all, "-A")
	}
	slices.Sort(all)
	all = slices.Compact(all)
	telling := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return slices.Contains(commonplace, name) })
	if len(telling) == 0 {
		return all
	}
	return telling
}

var errTooMuch = errors.New("the script prints too much")

// A limitedOutput takes no more than a person would read.
type limitedOutput struct{ text []byte }

func (o *limitedOutput) Write(p []byte) (int, error) {
	const maxOutput = 600
	if len(o.text)+len(p) > maxOutput {
		return 0, errTooMuch
	}
	o.text = append(o.text, p...)
	return len(p), nil
}

var errUnspecified = errors.New("the script shows what the specification leaves open")

// run runs a script on the reference, with an empty host. A script that is fit
// takes a hundredth of the time limit, so one that passes it three times was
// not merely held up.
func run(script string, apiVersion int) (output string, err error) {
	const timeLimit = 40 * time.Millisecond
	for range 3 {
		var stdout, stderr limitedOutput
		ctx, cancel := context.WithTimeout(context.Background(), timeLimit)
		isUnspecified := false
		reference := xarpite.Interpreter{
			Host: xarpite.Host{Stdout: &stdout, Stderr: &stderr}, APIVersion: apiVersion,
			OnUnspecified: func() { isUnspecified = true },
		}
		err = reference.Run(ctx, script)
		cancel()
		if isUnspecified || len(stderr.text) > 0 { // which is a message
			return "", errUnspecified
		}
		if !errors.Is(err, context.DeadlineExceeded) {
			return string(stdout.text), err
		}
	}
	return "", err
}
