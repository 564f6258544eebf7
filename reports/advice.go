package reports

import (
	"cmp"
	"fmt"

	"github.com/xa-conform/xa-conform/runner"
)

// A step is the features that the advice says to build together.
type step []runner.Advice

// minSteps is how many steps a report shows, if there are that many.
const minSteps = 5

// stepsOf groups a run's advice. In a report from before there were steps, each feature is one.
func stepsOf(run runner.Run) (steps []step) {
	for i, advice := range run.Next {
		if i == 0 || advice.Step == 0 || advice.Step != run.Next[i-1].Step {
			steps = append(steps, nil)
		}
		steps[len(steps)-1] = append(steps[len(steps)-1], advice)
	}
	return steps
}

// firstSteps returns minSteps steps, or as many more as it takes to free three fifths of what all would.
func firstSteps(run runner.Run) []step {
	steps, freed, all := stepsOf(run), 0, step(run.Next).frees()
	for i, s := range steps {
		if freed += s.frees(); i+1 >= minSteps && freed*5 >= all*3 {
			return steps[:i+1]
		}
	}
	return steps
}

func (s step) frees() (examples int) {
	for _, advice := range s {
		examples += advice.Blocks
	}
	return examples
}

// Outcome says what building a step of several features brings.
func (s step) Outcome() string {
	return fmt.Sprintf("Build these %d, and up to %s can pass", len(s), plural(s.frees(), "more example"))
}

// Names returns the features of s, as `xa-conform show` takes them.
func (s step) Names() (names []string) {
	for _, advice := range s {
		names = append(names, cmp.Or(advice.Form, advice.Feature))
	}
	return names
}

// describeAdvice is what follows the spelling of a feature that is a step alone.
func describeAdvice(advice runner.Advice) string {
	kind := advice.Kind
	if advice.Form != "" {
		kind += ": " + advice.Form
	}
	return fmt.Sprintf("(%s) blocks %s", kind, plural(advice.Blocks, "example"))
}

func adviceTitle(report *runner.Report, run runner.Run) string {
	if len(report.Runs) > 1 {
		return "What to build next in " + run.Implementation
	}
	return "What to build next"
}

// adviceCaveat returns a warning if the advice rests on only a part of the examples, or "".
func adviceCaveat(report *runner.Report, run runner.Run) string {
	if run.LeftOut+run.Unfinished == 0 && report.Shard == nil {
		return ""
	}
	return "This advice saw only a part of the examples. A whole run may give other advice."
}
