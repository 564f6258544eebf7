package runner

import (
	"slices"

	"github.com/xa-conform/xa-conform/runner/internal/blame"
	"github.com/xa-conform/xa-conform/spec"
)

// Advice names a feature that is missing or broken.
type Advice struct {
	Feature string `json:"feature"` // as a script spells it: CHUNK, ::push, <=>
	Kind    string `json:"kind"`
	Form    string `json:"form,omitempty"` // how it is used, if the spelling is ambiguous: a - b
	// Blocks is how many more examples can pass once this feature and those
	// before it are built. Translations count once.
	Blocks  int    `json:"blocks"`
	Example string `json:"example"`           // the id of the smallest failing example that needs it
	Command string `json:"command"`           // that example's command
	Section string `json:"section,omitempty"` // of the specification: number.md#addition
	Step    int    `json:"step,omitempty"`    // from 1; the features of one step are advised together
}

// A Use is a feature of the language that an example uses.
type Use struct {
	Name     string // unique among the features
	Spelling string // as a script has it
	Kind     string
	Section  string // of the specification, where the feature is defined
	IsTopic  bool   // the example is in Section
}

// Advise sets run.Next. examples are all those of the pages that were read,
// and uses returns the features of one. A failure whose example is no longer
// among them is judged by its stored command.
func (run *Run) Advise(examples []spec.Example, uses func(spec.Example) []Use) {
	run.Next = nil
	if run.Trouble != "" || run.Totals.Fail+run.Totals.Known == 0 {
		return
	}
	groups := run.groupFailures(examples)
	examples, outcomes := run.outcomesOf(examples, groups)
	features := map[string]Use{}
	evidence := make([]blame.Example, len(examples))
	for i, e := range examples {
		evidence[i].Outcome = outcomes[i]
		for _, use := range uses(e) {
			features[use.Name] = use
			evidence[i].Uses = append(evidence[i].Uses, use.Name)
			if use.IsTopic {
				evidence[i].Topics = append(evidence[i].Topics, use.Name)
			}
		}
	}
	for _, task := range plan(examples, evidence, groups) {
		candidates := task.Frees
		if len(candidates) == 0 {
			candidates = task.Blocks
		}
		smallest := examples[slices.MinFunc(candidates, func(i, j int) int { return len(examples[i].Command) - len(examples[j].Command) })]
		feature := features[task.Feature]
		advice := Advice{
			Feature: feature.Spelling, Kind: feature.Kind, Section: feature.Section, Step: task.Step,
			Blocks: len(task.Frees), Example: smallest.ID, Command: smallest.Command,
		}
		if feature.Name != feature.Spelling {
			advice.Form = feature.Name
		}
		run.Next = append(run.Next, advice)
	}
}

// plan is blame.Plan without the failures of a cause that cuts across features,
// such as a crash at random. A few of those would otherwise blame a rare feature.
func plan(examples []spec.Example, evidence []blame.Example, groups []group) []blame.Task {
	needsFeature := map[string]bool{} // by command
	for _, task := range blame.Plan(evidence) {
		for _, i := range task.Blocks {
			needsFeature[examples[i].Command] = true
		}
	}
	isExplained := map[string]bool{}
	for _, g := range groups {
		blamed := countFunc(g.failures, func(f *failure) bool { return needsFeature[f.results[0].Command] })
		if len(g.failures) < minWidespread || blamed*2 >= len(g.failures) {
			continue
		}
		for _, r := range g.results() {
			isExplained[r.Command] = true
		}
	}
	for i, e := range examples {
		if isExplained[e.Command] && evidence[i].Outcome == blame.Failed {
			evidence[i].Outcome = blame.NotRun
		}
	}
	return blame.Plan(evidence)
}

// outcomesOf returns the examples that bear on the advice, without their
// translations, and what each shows about its features.
func (run *Run) outcomesOf(all []spec.Example, groups []group) (examples []spec.Example, outcomes []blame.Outcome) {
	seen := map[string]bool{}
	add := func(e spec.Example, outcome blame.Outcome) {
		if !seen[e.Command] {
			seen[e.Command] = true
			examples, outcomes = append(examples, e), append(outcomes, outcome)
		}
	}
	byID := map[string]spec.Example{}
	for _, e := range all {
		byID[e.ID] = e
	}
	hasRightAnswer := map[string]bool{}
	for _, g := range groups {
		isRight := g.isFeatureIndependent()
		for _, r := range g.results() {
			hasRightAnswer[r.ID] = isRight
		}
	}
	for _, r := range run.Results {
		e, exists := byID[r.ID]
		if !exists && r.Detail != nil {
			e, exists = spec.Example{ID: r.ID, Command: r.Command}, true
		}
		switch {
		case !exists:
		case r.Status == Skip:
			seen[e.Command] = true
		case r.Status.Passed() || hasRightAnswer[r.ID]:
			add(e, blame.Passed)
		default:
			add(e, blame.Failed)
		}
	}
	rest := blame.NotRun
	if run.OnlyFailed {
		rest = blame.Passed // as they did in the earlier run
	}
	for _, e := range all {
		add(e, rest)
	}
	return examples, outcomes
}
