package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// examplesByFault runs each English example with no fault enabled. It
// returns, by fault id, the examples in which that fault would have had an effect.
func examplesByFault(dir string) (map[int][]spec.Example, error) {
	pages, err := spec.Embedded()
	if err != nil {
		return nil, err
	}
	trace := filepath.Join(dir, "trace")
	reaching := map[int][]spec.Example{}
	for _, e := range spec.Examples(pages) {
		if e.Language != "en" {
			continue
		}
		if err := os.WriteFile(trace, nil, 0o600); err != nil {
			return nil, err
		}
		failed, err := anyFails(dir, []spec.Example{e}, traceVariable+"="+trace)
		if err != nil {
			return nil, err
		}
		if failed { // it would seem to catch every fault
			return nil, fmt.Errorf("%s:%d fails without a fault", e.File, e.Line)
		}
		ids, err := readTrace(trace)
		if err != nil {
			return nil, err
		}
		for _, id := range ids {
			reaching[id] = append(reaching[id], e)
		}
	}
	return reaching, nil
}

// readTrace returns the distinct ids in a trace, which several processes may have written.
func readTrace(file string) ([]int, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	var ids []int
	for field := range strings.FieldsSeq(string(text)) {
		id, err := strconv.Atoi(field)
		if err != nil {
			return nil, err
		}
		ids = append(ids, id)
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

// anyFails reports whether any of the examples fails on the xa in dir. It adds
// variable, in the form NAME=VALUE, to their environment.
func anyFails(dir string, examples []spec.Example, variable string) (bool, error) {
	xa := filepath.Join(dir, "xa")
	impl := runner.Implementation{Programs: map[string]string{"xa": xa, "xarpite": xa, "flc": xa}}
	r := runner.Runner{
		Env:  []string{variable},
		Stop: func(result runner.Result) bool { return result.Status == runner.Fail },
	}
	run, err := r.Run(context.Background(), impl, examples)
	return run.Totals.Fail > 0, err
}
