package runner

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/xa-conform/xa-conform/spec"
)

// Format is the version of a Report's JSON form.
const Format = 1

// A Report contains the results of one or more implementations on the same examples.
type Report struct {
	Format  int            `json:"format"`
	Shard   *Shard         `json:"shard,omitempty"`
	Ignored []spec.Ignored `json:"ignored,omitempty"`
	Runs    []Run          `json:"runs"`
}

// A Run contains one implementation's results, in document order.
type Run struct {
	Implementation string   `json:"implementation"`
	Totals         Totals   `json:"totals"`
	Executed       int      `json:"executed"`             // how many commands ran; identical examples run once
	Unfinished     int      `json:"unfinished,omitempty"` // how many examples have no result because the run stopped early
	Gone           []string `json:"gone,omitempty"`       // baseline entries whose example no longer exists
	// LeftOut is how many examples a filter did not select.
	LeftOut int `json:"left_out,omitempty"`
	// OnlyFailed says that the filter selected all the failures of an earlier run.
	// Advise and FindCauses then assume that the other examples pass.
	OnlyFailed bool `json:"only_failed,omitempty"`
	// Programs contains the command that ran for each name, such as "xa", or "" if
	// there was none. It is empty for the reference.
	Programs map[string]string `json:"programs,omitempty"`
	// Trouble, if not empty, says why the run tested nothing: for example, the program never starts.
	Trouble string   `json:"trouble,omitempty"`
	Causes  []Cause  `json:"causes,omitempty"` // largest first; see FindCauses
	Next    []Advice `json:"next,omitempty"`   // the features to implement, in the recommended order; see Advise
	Results []Result `json:"results"`
}

// A Status is the verdict on an example.
type Status string

// The values of Status.
const (
	Pass  Status = "pass"
	Fail  Status = "fail"
	Known Status = "known" // fails, as the baseline says
	Fixed Status = "fixed" // passes, though the baseline says it fails
	Skip  Status = "skip"
)

// Statuses lists every Status, in the order in which reports show them.
func Statuses() []Status { return []Status{Pass, Fail, Known, Fixed, Skip} }

// Drift reports whether s is Fail or Fixed. Both make a run fail: Fail disagrees
// with the page, and Fixed disagrees with the baseline.
func (s Status) Drift() bool { return s == Fail || s == Fixed }

// Passed reports whether the example did what its page says.
func (s Status) Passed() bool { return s == Pass || s == Fixed }

// A Result is the verdict on one example.
type Result struct {
	ID       string   `json:"id"`
	File     string   `json:"file"`
	Line     int      `json:"line"`
	Language string   `json:"language,omitempty"`
	Section  []string `json:"section"`
	Status   Status   `json:"status"`
	Digest   string   `json:"digest,omitempty"` // spec.Example.Digest at the time of the run
	*Detail           // nil if and only if Status is Pass

	example *spec.Example // nil in a report that was read from JSON
	outcome *outcome
}

// Detail explains a result that is not a pass. Expected and Actual are the
// normalised texts that were compared, cut to 64 KiB around their first
// difference. A byte that is not valid UTF-8 is written as \xNN.
type Detail struct {
	Reason   string `json:"reason"`
	Command  string `json:"command"`
	Expected string `json:"expected"`
	Actual   string `json:"actual"`
	Rerun    string `json:"rerun,omitempty"` // a command that runs just this example
	Rule     string `json:"rule,omitempty"`  // the rule that the example shows: the paragraph above it, in Markdown
	Match    string `json:"match,omitempty"` // "glob" or "regex", if Expected is a pattern
	Kept     string `json:"kept,omitempty"`  // the example's directory, if Runner.Keep kept it
	Hint     string `json:"hint,omitempty"`  // suggests an option that may make the example pass
}

// Place returns file:line.
func (r Result) Place() string { return fmt.Sprintf("%s:%d", r.File, r.Line) }

// Totals counts results by status.
type Totals struct {
	Pass  int `json:"pass"`
	Fail  int `json:"fail"`
	Known int `json:"known"`
	Fixed int `json:"fixed"`
	Skip  int `json:"skip"`
}

// Tally counts results.
func Tally(results []Result) (t Totals) {
	for _, r := range results {
		t.Add(r.Status)
	}
	return t
}

// Add counts one more result.
func (t *Totals) Add(s Status) { *t.counter(s)++ }

// counter returns the field that counts s. The array is in the order of Statuses.
func (t *Totals) counter(s Status) *int {
	return [...]*int{&t.Pass, &t.Fail, &t.Known, &t.Fixed, &t.Skip}[slices.Index(Statuses(), s)]
}

// Of returns the count for a status.
func (t Totals) Of(s Status) int { return *t.counter(s) }

// All returns the number of results.
func (t Totals) All() int { return t.Pass + t.Fail + t.Known + t.Fixed + t.Skip }

// Passed returns the number of examples that did what their page says.
func (t Totals) Passed() int { return t.Pass + t.Fixed }

// Drift reports whether any result is Fail or Fixed, or a run skipped every
// example because a program was missing.
func (r *Report) Drift() bool {
	return slices.ContainsFunc(r.Runs, func(run Run) bool {
		return run.Totals.Fail+run.Totals.Fixed > 0 || ranNothing(run.Results)
	})
}

// ReadReport reads the JSON form of a report, and checks that its totals match its results.
func ReadReport(file string) (*Report, error) {
	data, err := readText(file)
	if err != nil {
		return nil, err
	}
	report, err := parseReport(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return report, nil
}

func parseReport(data []byte) (*Report, error) {
	var report Report
	err := json.Unmarshal(data, &report)
	switch {
	case report.Format > Format:
		return nil, fmt.Errorf("the report has format %d, and this xa-conform reads up to %d", report.Format, Format)
	case err != nil:
		return nil, fmt.Errorf("not a JSON report: %w", err)
	case report.Format < 1 || len(report.Runs) == 0:
		return nil, errors.New(`not a report: it needs "format" and "runs"`)
	}
	for _, run := range report.Runs {
		if len(run.Results)+run.Unfinished == 0 && report.Shard == nil {
			return nil, fmt.Errorf("run %q has no results", run.Implementation)
		}
		if err := run.checkAndRepair(); err != nil {
			return nil, fmt.Errorf("run %q: %w", run.Implementation, err)
		}
	}
	return &report, nil
}

// checkAndRepair validates a run that was read from JSON. It also sets each Detail
// to nil for a pass, and to non-nil for any other status.
func (run Run) checkAndRepair() error {
	seen := map[string]bool{}
	for i := range run.Results {
		r := &run.Results[i]
		switch {
		case r.ID == "" || seen[r.ID]:
			return fmt.Errorf("result %d has no id of its own", i+1)
		case !slices.Contains(Statuses(), r.Status):
			return fmt.Errorf("%s has the unknown status %q", r.ID, r.Status)
		case r.Status == Pass:
			r.Detail = nil
		case r.Detail == nil:
			r.Detail = &Detail{}
		}
		seen[r.ID] = true
	}
	if Tally(run.Results) != run.Totals {
		return errors.New("its totals are not those of its results")
	}
	return nil
}
