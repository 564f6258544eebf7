package runner

import (
	"cmp"
	"slices"

	"github.com/xa-conform/xa-conform/runner/internal/blame"
	"github.com/xa-conform/xa-conform/spec"
)

// Advice names a feature that is missing or broken.
type Advice struct {
	Feature string `json:"feature"` // as a script spells it: CHUNK, ::push, <=>
	Kind    string `json:"kind"`
	Form    string `json:"form,omitempty"`    // its use, where the spelling leaves a doubt: a - b
	Blocks  int    `json:"blocks"`            // failing examples that it would free, translations counted once
	Example string `json:"example"`           // the id of the smallest of them
	Command string `json:"command"`           // and its command
	Section string `json:"section,omitempty"` // of the specification: number.md#addition
}

// A Use is a feature of the language in an example.
type Use struct {
	Name     string // unique among the features
	Spelling string
	Kind     string
	Section  string
	IsTopic  bool // the example stands in Section
}

// Advise sets run.Next. examples must hold those of the run, and uses tells the
// features of each.
func (run *Run) Advise(examples []spec.Example, uses func(spec.Example) []Use) {
	run.Next = nil
	if run.Trouble != "" || run.Totals.Fail+run.Totals.Known == 0 {
		return
	}
	distinct, passed := run.distinctExamples(examples)
	features := map[string]Use{}
	evidence := make([]blame.Example, len(distinct))
	for i, e := range distinct {
		evidence[i].Passed = passed[i]
		for _, use := range uses(e) {
			features[use.Name] = use
			evidence[i].Uses = append(evidence[i].Uses, use.Name)
			if use.IsTopic {
				evidence[i].About = append(evidence[i].About, use.Name)
			}
		}
	}
	for _, culprit := range blame.Find(evidence) {
		feature := features[culprit.Feature]
		smallest := distinct[slices.MinFunc(culprit.Frees, func(i, j int) int {
			return cmp.Compare(len(distinct[i].Command), len(distinct[j].Command))
		})]
		advice := Advice{
			Feature: feature.Spelling, Kind: feature.Kind, Blocks: len(culprit.Frees),
			Example: smallest.ID, Command: smallest.Command, Section: feature.Section,
		}
		if feature.Name != feature.Spelling {
			advice.Form = feature.Name
		}
		run.Next = append(run.Next, advice)
	}
}

// distinctExamples returns the examples that ran, without their translations.
func (run *Run) distinctExamples(examples []spec.Example) (distinct []spec.Example, passed []bool) {
	byID := map[string]*spec.Example{}
	for i := range examples {
		byID[examples[i].ID] = &examples[i]
	}
	seen := map[execution]bool{}
	for _, r := range run.Results {
		e := byID[r.ID]
		if e == nil || r.Status == Skip || seen[executionOf(e)] {
			continue
		}
		seen[executionOf(e)] = true
		distinct, passed = append(distinct, *e), append(passed, r.Status.Passed())
	}
	return distinct, passed
}
