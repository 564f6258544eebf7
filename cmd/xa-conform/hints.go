package main

import (
	"github.com/xa-conform/xa-conform/cmd/xa-conform/internal/hint"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// addHints adds a hint to each failure that seems to be a mistake in its page. Pages
// of the specification get no hints, because the user cannot edit them.
func (r *runCommand) addHints(run runner.Run, pages []*spec.Page) {
	failures := map[string]*runner.Detail{} // by example id
	for _, result := range run.Results {
		if result.Status == runner.Fail {
			failures[result.ID] = result.Detail
		}
	}
	for _, page := range pages {
		for i, e := range page.Examples {
			if detail := failures[e.ID]; detail != nil && !page.Embedded {
				detail.Hint = hint.Failure{
					Example:   e,
					Earlier:   page.Examples[:i],
					Actual:    detail.Actual,
					IsConsole: r.selector.reader.Dialect == "console",
					HasFiles:  r.runner.Files != "",
				}.Hint()
			}
		}
	}
}
