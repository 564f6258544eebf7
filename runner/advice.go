package runner

import (
	"slices"

	"github.com/xa-conform/xa-conform/runner/internal/blame"
	"github.com/xa-conform/xa-conform/spec"
)

// Advice names a feature that is missing or broken.
type Advice struct {
	Feature string `json:"feature"`        // as written in a script: CHUNK, ::push, <=>
	Kind    string `json:"kind"`           // copied from Use.Kind
	Form    string `json:"form,omitempty"` // a usage such as "a - b", if Feature alone is ambiguous
	// Blocks is how many more examples can pass with this feature, once the features
	// before it in Run.Next are implemented. An example and its translations count as one.
	Blocks  int    `json:"blocks"`
	Example string `json:"example"`           // the id of the shortest failing example that needs the feature
	Command string `json:"command"`           // that example's command
	Section string `json:"section,omitempty"` // where the specification defines the feature: number.md#addition
	Step    int    `json:"step,omitempty"`    // counted from 1; features with the same Step should be implemented together
}

// A Use is a feature of the language that an example uses.
type Use struct {
	Name     string // unique among the features
	Spelling string // as written in a script
	Kind     string // the category of the feature, for reports
	Section  string // where the specification defines the feature
	IsTopic  bool   // the example is in Section
}

// Advise sets run.Next to the features that the implementation seems to lack, in the
// recommended order of implementation.
//
// examples must contain every example of the pages that were read. uses returns the
// features that an example uses. If a failed example is not in examples, Advise
// takes the command that is stored in its result.
func (run *Run) Advise(examples []spec.Example, uses func(spec.Example) []Use) {
	run.Next = nil
	if run.Trouble != "" || run.Totals.Fail+run.Totals.Known == 0 {
		return
	}
	groups := run.groupFailures(examples)
	examples, outcomes := run.outcomesOf(examples, groups)
	features := map[string]Use{}
	inputs := make([]blame.Example, len(examples))
	for i, e := range examples {
		inputs[i].Outcome = outcomes[i]
		for _, use := range uses(e) {
			features[use.Name] = use
			inputs[i].Uses = append(inputs[i].Uses, use.Name)
			if use.IsTopic {
				inputs[i].Topics = append(inputs[i].Topics, use.Name)
			}
		}
	}
	for _, item := range planFeatures(examples, inputs, groups) {
		candidates := item.Unblocks
		if len(candidates) == 0 {
			candidates = item.NeededBy
		}
		byLength := func(i, j int) int { return len(examples[i].Command) - len(examples[j].Command) }
		smallest := examples[slices.MinFunc(candidates, byLength)]
		feature := features[item.Feature]
		advice := Advice{
			Feature: feature.Spelling, Kind: feature.Kind, Section: feature.Section, Step: item.Step,
			Blocks: len(item.Unblocks), Example: smallest.ID, Command: smallest.Command,
		}
		if feature.Name != feature.Spelling {
			advice.Form = feature.Name
		}
		run.Next = append(run.Next, advice)
	}
}

// planFeatures calls blame.Plan, but ignores failures whose cause is unrelated to
// features, such as random crashes. Otherwise a few such failures could make a
// rarely used feature look missing.
//
// A group holds the failures of one cause. blame.Plan is called twice. The second call
// ignores each group that has at least minLargeGroup failures, if the first plan
// explains less than half of them.
func planFeatures(examples []spec.Example, inputs []blame.Example, groups []group) []blame.Item {
	needsFeature := map[string]bool{} // by command
	for _, item := range blame.Plan(inputs) {
		for _, i := range item.NeededBy {
			needsFeature[examples[i].Command] = true
		}
	}
	isIgnored := map[string]bool{}
	for _, g := range groups {
		blamed := countFunc(g.failures, func(f *failure) bool { return needsFeature[f.results[0].Command] })
		if len(g.failures) < minLargeGroup || blamed*2 >= len(g.failures) {
			continue
		}
		for _, r := range g.results() {
			isIgnored[r.Command] = true
		}
	}
	for i, e := range examples {
		if isIgnored[e.Command] && inputs[i].Outcome == blame.Failed {
			inputs[i].Outcome = blame.NotRun
		}
	}
	return blame.Plan(inputs)
}

// outcomesOf returns the examples to base the advice on, and the outcome of each.
// It omits translations and skipped examples. A failure that is unrelated to the
// example's features counts as a pass.
func (run *Run) outcomesOf(all []spec.Example, groups []group) (examples []spec.Example, outcomes []blame.Outcome) {
	seen := map[string]bool{}
	add := func(e spec.Example, outcome blame.Outcome) {
		if !seen[e.Command] {
			seen[e.Command] = true // omit its translations
			examples, outcomes = append(examples, e), append(outcomes, outcome)
		}
	}
	byID := map[string]spec.Example{}
	for _, e := range all {
		byID[e.ID] = e
	}
	failsForOtherReason := map[string]bool{} // by id: the failure is unrelated to the example's features
	for _, g := range groups {
		isIndependent := g.isFeatureIndependent()
		for _, r := range g.results() {
			failsForOtherReason[r.ID] = isIndependent
		}
	}
	for _, r := range run.Results {
		e, exists := byID[r.ID]
		if !exists && r.Detail != nil {
			e, exists = spec.Example{ID: r.ID, Command: r.Command}, true
		}
		switch {
		case !exists:
		case r.Status == Skip: // mark it as seen, so that it is not added below
			seen[e.Command] = true
		case r.Status.Passed() || failsForOtherReason[r.ID]:
			add(e, blame.Passed)
		default:
			add(e, blame.Failed)
		}
	}
	withoutResult := blame.NotRun
	if run.OnlyFailed {
		withoutResult = blame.Passed // the examples that were not selected passed in the earlier run
	}
	for _, e := range all {
		add(e, withoutResult)
	}
	return examples, outcomes
}
